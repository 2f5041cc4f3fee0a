#include "Polygon/Triangulator.h"

namespace kerf::polygon
{

Triangulator::Triangulator(std::span<const Point> vertices)
  : m_vertices(vertices)
{
  m_links.reserve(2 * vertices.size());
  m_triangles.reserve(vertices.size());
}

Triangulator::Front Triangulator::start(Index vertex, Index polygon)
{
  const Index link = addLink({vertex, noIndex, noIndex});
  return {link, link, link, polygon};
}

void Triangulator::addBelow(Front& front, Index vertex)
{
  Index end = front.lowest;
  while (end != front.highest &&
         cutEar(m_links[m_links[end].above].vertex, m_links[end].vertex, vertex, front.polygon))
  {
    end = m_links[end].above;
  }
  front.lowest = front.newest = addLink({vertex, noIndex, end});
  m_links[end].below = front.lowest;
}

void Triangulator::addAbove(Front& front, Index vertex)
{
  Index end = front.highest;
  while (end != front.lowest &&
         cutEar(m_links[end].vertex, m_links[m_links[end].below].vertex, vertex, front.polygon))
  {
    end = m_links[end].below;
  }
  front.highest = front.newest = addLink({vertex, end, noIndex});
  m_links[end].above = front.highest;
}

Triangulator::Front Triangulator::split(Front& front, Index vertex)
{
  // The vertex sees the newest one of the front, so both parts get a copy of that.
  const Index copy = addLink(Link(m_links[front.newest]));
  Front upper = {copy, copy, copy, front.polygon};
  if (front.newest != front.highest)
  {
    upper.highest = front.highest;
    m_links[m_links[copy].above].below = copy;
  }
  front.highest = front.newest;
  addAbove(front, vertex);
  addBelow(upper, vertex);
  return upper;
}

void Triangulator::merge(Front& front, Front upper, Index vertex)
{
  addAbove(front, vertex);
  addBelow(upper, vertex);
  const Index next = m_links[upper.lowest].above;
  m_links[front.highest].above = next;
  m_links[next].below = front.highest;
  front.highest = upper.highest;
}

Index Triangulator::addLink(const Link& link)
{
  m_links.push_back(link);
  return static_cast<Index>(m_links.size() - 1);
}

bool Triangulator::cutEar(Index a, Index b, Index c, Index polygon)
{
  const bool isEar = turn(m_vertices[a], m_vertices[b], m_vertices[c]) > 0;
  if (isEar)
  {
    m_triangles.push_back({{a, b, c}, polygon});
  }
  return isEar;
}

} // namespace kerf::polygon
