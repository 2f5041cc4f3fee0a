#include "Domain/NearTriangles.h"

#include "Domain/Spread.h"

#include <algorithm>
#include <bit>

namespace kerf
{
namespace
{

std::size_t rungsBelow(const std::vector<double>& rungs, double coordinate)
{
  std::size_t count = 0;
  for (const double rung : rungs)
  {
    count += rung < coordinate ? 1 : 0;
  }
  return count;
}

std::optional<Hit> hitOnEdge(const Triangle& triangle, const Stencil& stencil,
                             const Stencil::Edge& edge)
{
  const Vec3& from = stencil.points[edge.from];
  const Vec3& to = stencil.points[edge.to];
  std::optional<Hit> hit =
    edge.axis < 0 ? hitAlong(triangle, from, to - from) : hitAlongAxis(triangle, from, edge.axis);
  if (hit && edge.axis >= 0)
  {
    hit->distance /= to[edge.axis] - from[edge.axis];
  }
  return hit && hit->distance > 0 && hit->distance <= 1 ? hit : std::nullopt;
}

} // namespace

bool NearTriangles::enter(const Box& box)
{
  const std::size_t start = m_places.size();
  if (m_starts.empty())
  {
    m_triangles.tree.search([&](const Box& node) { return overlap(node, box); },
                            [&](std::uint32_t place)
                            {
                              if (overlap(m_triangles.boxes[place], box))
                              {
                                m_places.push_back(place);
                              }
                            });
  }
  else
  {
    std::size_t end = start;
    m_places.resize(2 * start - m_starts.back());
    for (std::size_t k = m_starts.back(); k < start; ++k)
    {
      m_places[end] = m_places[k];
      end += overlap(m_triangles.boxes[m_places[k]], box) ? 1 : 0;
    }
    m_places.resize(end);
  }
  // The exact test pays only for a triangle that is larger than the box. Its bounds do for others.
  const double size = box.sizes().minCoeff();
  const auto misses = [&](std::uint32_t place)
  {
    return m_triangles.boxes[place].sizes().maxCoeff() > size &&
           !m_triangles.all[place].touches(box);
  };
  m_places.erase(
    std::remove_if(m_places.begin() + static_cast<std::ptrdiff_t>(start), m_places.end(), misses),
    m_places.end());
  m_starts.push_back(start);
  return m_places.size() > start;
}

void NearTriangles::leave()
{
  m_places.resize(m_starts.back());
  m_starts.pop_back();
}

Detail NearTriangles::detail() const
{
  const Triangle& first = m_triangles.all[top().front()];
  Spread ofFirst;
  Spread ofOthers;
  bool isJunction = false;
  for (const std::uint32_t place : top())
  {
    const Vec3& normal = m_triangles.normals[place];
    const bool isOther = m_triangles.all[place].solid != first.solid;
    if (!normal.isZero())
    {
      (isOther ? ofOthers : ofFirst).add(normal);
      isJunction |=
        isOther && normal.dot(m_triangles.normals[top().front()]) > -0.9; // Else they touch.
    }
  }
  return std::max(
    {ofFirst.detail(), ofOthers.detail(), isJunction ? Detail::Intricate : Detail::Plain});
}

/// A stencil has few distinct coordinates, so the edges near a box are the AND of six bit sets.
void NearTriangles::indexEdges(const Stencil& stencil, int axis, std::size_t words)
{
  auto& [rungs, begun, unended] = m_ladders[axis];
  rungs.clear();
  for (const Vec3& point : stencil.points)
  {
    const std::size_t below = rungsBelow(rungs, point[axis]);
    if (below == rungs.size() || rungs[below] != point[axis])
    {
      rungs.insert(rungs.begin() + static_cast<std::ptrdiff_t>(below), point[axis]);
    }
  }
  m_rungOfPoint.resize(stencil.points.size());
  for (std::size_t point = 0; point < stencil.points.size(); ++point)
  {
    m_rungOfPoint[point] =
      static_cast<std::uint32_t>(rungsBelow(rungs, stencil.points[point][axis]));
  }
  begun.assign((rungs.size() + 1) * words, 0);
  unended.assign((rungs.size() + 1) * words, 0);
  for (std::size_t edge = 0; edge < stencil.edges.size(); ++edge)
  {
    const auto [low, high] =
      std::minmax(m_rungOfPoint[stencil.edges[edge].from], m_rungOfPoint[stencil.edges[edge].to]);
    begun[(low + 1) * words + edge / 64] |= std::uint64_t{1} << edge % 64;
    unended[high * words + edge / 64] |= std::uint64_t{1} << edge % 64;
  }
  for (std::size_t k = 0, last = begun.size() - 1; k + words <= last; ++k)
  {
    begun[k + words] |= begun[k];
    unended[last - k - words] |= unended[last - k];
  }
}

void NearTriangles::addPassages(const Stencil& stencil, Overlay& overlay)
{
  const std::size_t words = (stencil.edges.size() + 63) / 64;
  if (words == 0 || top().empty())
  {
    return;
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    indexEdges(stencil, axis, words);
  }
  for (const std::uint32_t place : top())
  {
    const Triangle& triangle = m_triangles.all[place];
    const Box& box = m_triangles.boxes[place];
    std::array<const std::uint64_t*, 6> sets{};
    for (int axis = 0; axis < 3; ++axis)
    {
      const auto& [rungs, begun, unended] = m_ladders[axis];
      const auto notAbove =
        std::ranges::count_if(rungs, [&](double rung) { return rung <= box.max()[axis]; });
      sets[2 * axis] = begun.data() + notAbove * words;
      sets[2 * axis + 1] = unended.data() + rungsBelow(rungs, box.min()[axis]) * words;
    }
    for (std::size_t word = 0; word < words; ++word)
    {
      std::uint64_t near = sets[0][word] & sets[1][word] & sets[2][word] & sets[3][word] &
                           sets[4][word] & sets[5][word];
      for (; near != 0; near &= near - 1)
      {
        const auto edge = static_cast<std::int32_t>(64 * word + std::countr_zero(near));
        if (const auto hit = hitOnEdge(triangle, stencil, stencil.edges[edge]))
        {
          overlay.addPassage({edge, triangle.solid, triangle.patch, hit->change, hit->distance,
                              m_triangles.normals[place]});
        }
      }
    }
  }
}

} // namespace kerf
