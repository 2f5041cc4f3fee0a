#include "Surface/HalfEdges.h"

#include <utility>

namespace kerf::surface
{

HalfEdges::HalfEdges(std::size_t vertexCount, std::span<const MeshTriangle> triangles,
                     std::span<const int> labels)
  : m_from(3 * triangles.size())
  , m_twin(m_from.size(), noIndex)
  , m_creases(m_from.size(), 0)
  , m_labels(labels.begin(), labels.end())
  , m_vertices(vertexCount)
{
  m_labels.resize(triangles.size(), 0);
  for (MeshIndex edge = 0; edge < edgeCount(); ++edge)
  {
    m_from[edge] = triangles[edge / 3][edge % 3];
    ++m_vertices[from(edge)].valence;
  }
  findTwins();
}

void HalfEdges::findTwins()
{
  std::vector<MeshIndex> sibling(m_from.size()); // Chains the edges that leave one vertex.
  for (MeshIndex edge = 0; edge < edgeCount(); ++edge)
  {
    sibling[edge] = std::exchange(m_vertices[from(edge)].out, edge);
  }
  for (MeshIndex edge = 0; edge < edgeCount(); ++edge)
  {
    for (MeshIndex back = m_vertices[to(edge)].out; back != noIndex && twin(edge) == noIndex;
         back = sibling[back])
    {
      if (to(back) == from(edge))
      {
        attach(edge, {back, 0});
      }
    }
    if (twin(edge) == noIndex)
    {
      m_vertices[from(edge)].frozen = m_vertices[to(edge)].frozen = true;
    }
  }
}

std::vector<MeshIndex> HalfEdges::separateFans()
{
  std::vector<MeshIndex> originals;
  std::vector<bool> isSeen(m_from.size());
  std::vector<bool> isTaken(m_vertices.size());
  for (MeshIndex start = 0; start < edgeCount(); ++start)
  {
    if (isSeen[start])
    {
      continue;
    }
    MeshIndex vertex = from(start);
    if (isTaken[vertex])
    {
      originals.push_back(std::exchange(vertex, vertexCount()));
      m_vertices.emplace_back();
    }
    isTaken[from(start)] = true;
    m_vertices[vertex] = {start};
    around(vertex,
           [&](MeshIndex edge)
           {
             isSeen[edge] = true;
             m_from[edge] = vertex;
             ++m_vertices[vertex].valence;
           });
  }
  return originals;
}

void HalfEdges::reserve(std::size_t vertices)
{
  m_vertices.reserve(vertices);
  m_labels.reserve(2 * vertices);
  m_from.reserve(6 * vertices);
  m_twin.reserve(6 * vertices);
  m_creases.reserve(6 * vertices);
}

void HalfEdges::setCrease(MeshIndex edge, int crease)
{
  const int change = (crease != 0 ? 1 : 0) - (isCrease(edge) ? 1 : 0);
  m_vertices[from(edge)].creases += change;
  m_vertices[to(edge)].creases += change;
  attach(edge, {twin(edge), crease});
}

MeshIndex HalfEdges::edgeBetween(MeshIndex freeVertex, MeshIndex other) const
{
  const MeshIndex start = m_vertices[freeVertex].out;
  MeshIndex edge = start;
  while (to(edge) != other)
  {
    if (edge = m_twin[previous(edge)]; edge == start)
    {
      return noIndex;
    }
  }
  return edge;
}

void HalfEdges::attach(MeshIndex edge, Side beyond)
{
  m_twin[edge] = beyond.twin;
  m_creases[edge] = beyond.crease;
  if (beyond.twin != noIndex)
  {
    m_twin[beyond.twin] = edge;
    m_creases[beyond.twin] = beyond.crease;
  }
}

/// Returns the first half-edge.
MeshIndex HalfEdges::write(MeshIndex triangle, const MeshTriangle& corners)
{
  for (int corner = 0; corner < 3; ++corner)
  {
    m_from[3 * triangle + corner] = corners[corner];
    m_vertices[corners[corner]].out = 3 * triangle + corner;
  }
  return 3 * triangle;
}

/// Makes room for a triangle that is part of the given one.
MeshIndex HalfEdges::copyOf(MeshIndex triangle)
{
  m_from.resize(m_from.size() + 3);
  m_twin.resize(m_from.size());
  m_creases.resize(m_from.size());
  m_labels.push_back(label(3 * triangle));
  return edgeCount() / 3 - 1;
}

MeshIndex HalfEdges::splitEdge(MeshIndex edge)
{
  const MeshIndex back = twin(edge);
  const int along = crease(edge);
  const MeshIndex middle = vertexCount();
  m_vertices.push_back({noIndex, 4, static_cast<std::int16_t>(along != 0 ? 2 : 0)});
  const std::array ring = {to(edge), apex(edge), from(edge), apex(back)};
  const std::array sides = {side(next(edge)), side(previous(edge)), side(next(back)),
                            side(previous(back))};
  const std::array triangles = {edge / 3, copyOf(edge / 3), back / 3, copyOf(back / 3)};
  for (int k = 0; k < 4; ++k)
  {
    const MeshIndex first = write(triangles[k], {middle, ring[k], ring[(k + 1) % 4]});
    attach(first, {3 * triangles[(k + 3) % 4] + 2, k % 2 == 0 ? along : 0});
    attach(first + 1, sides[k]);
    m_vertices[ring[k]].valence += k % 2;
  }
  return middle;
}

MeshIndex HalfEdges::splitTriangle(MeshIndex triangle)
{
  const MeshIndex middle = vertexCount();
  m_vertices.push_back({noIndex, 3});
  const MeshTriangle ring = corners(3 * triangle);
  const std::array sides = {side(3 * triangle), side(3 * triangle + 1), side(3 * triangle + 2)};
  const std::array triangles = {triangle, copyOf(triangle), copyOf(triangle)};
  for (int k = 0; k < 3; ++k)
  {
    const MeshIndex first = write(triangles[k], {middle, ring[k], ring[(k + 1) % 3]});
    attach(first, {3 * triangles[(k + 2) % 3] + 2, 0});
    attach(first + 1, sides[k]);
    ++m_vertices[ring[k]].valence;
  }
  return middle;
}

bool HalfEdges::canFlip(MeshIndex edge) const
{
  const MeshIndex c = apex(edge);
  const MeshIndex d = apex(twin(edge));
  return !isCrease(edge) && c != d &&
         (isFree(c) ? !areJoined(c, d) : isFree(d) && !areJoined(d, c));
}

void HalfEdges::flip(MeshIndex edge)
{
  const MeshIndex back = twin(edge);
  const auto [a, b, c] = corners(edge);
  const MeshIndex d = apex(back);
  const std::array sides = {side(previous(edge)), side(next(back)), side(previous(back)),
                            side(next(edge))};
  const MeshIndex left = write(edge / 3, {d, c, a});
  const MeshIndex right = write(back / 3, {c, d, b});
  attach(left, {right, 0});
  attach(left + 1, sides[0]);
  attach(left + 2, sides[1]);
  attach(right + 1, sides[2]);
  attach(right + 2, sides[3]);
  --m_vertices[a].valence;
  --m_vertices[b].valence;
  ++m_vertices[c].valence;
  ++m_vertices[d].valence;
}

bool HalfEdges::canCollapse(MeshIndex edge) const
{
  if (isFrozen(from(edge)) || isFrozen(to(edge)) || valence(from(edge)) + valence(to(edge)) < 7)
  {
    return false;
  }
  int shared = 0;
  around(from(edge), [&](MeshIndex spoke) { shared += areJoined(to(edge), to(spoke)) ? 1 : 0; });
  return shared == 2;
}

/// Glues the other two sides of the triangle of `edge`, which has shrunk to a point.
void HalfEdges::removeTriangle(MeshIndex edge, MeshIndex keptVertex)
{
  const Side after = side(next(edge));
  const Side before = side(previous(edge));
  Vertex& tip = m_vertices[apex(edge)];
  const bool joinsCreases = after.crease != 0 && before.crease != 0;
  if (joinsCreases)
  {
    --tip.creases;
    --m_vertices[keptVertex].creases;
  }
  attach(after.twin, {before.twin, joinsCreases ? std::min(after.crease, before.crease)
                                                : after.crease + before.crease});
  --tip.valence;
  tip.out = after.twin;
  m_vertices[keptVertex].out = before.twin;
  std::fill_n(&m_from[edge - edge % 3], 3, noIndex);
  std::fill_n(&m_twin[edge - edge % 3], 3, noIndex);
}

void HalfEdges::collapse(MeshIndex edge)
{
  const MeshIndex back = twin(edge);
  const MeshIndex gone = from(edge);
  const MeshIndex kept = to(edge);
  around(gone, [&](MeshIndex spoke) { m_from[spoke] = kept; });
  m_vertices[kept].valence += valence(gone) - 4;
  m_vertices[kept].creases += creaseCount(gone) - (isCrease(edge) ? 2 : 0);
  m_vertices[gone].out = noIndex;
  removeTriangle(edge, kept);
  removeTriangle(back, kept);
}

void HalfEdges::removeTetrahedron(MeshIndex vertex)
{
  const MeshIndex first = m_vertices[vertex].out;
  const std::array sides = {first, twin(first), twin(next(first)), twin(previous(first))};
  for (const MeshIndex side : sides)
  {
    m_vertices[apex(side)].out = m_vertices[from(side)].out = noIndex;
    std::fill_n(&m_from[side - side % 3], 3, noIndex);
    std::fill_n(&m_twin[side - side % 3], 3, noIndex);
  }
}

} // namespace kerf::surface
