#include "Domain/NearTriangles.h"

#include "Domain/Spread.h"

#include <algorithm>
#include <bit>

namespace kerf
{
namespace
{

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
  const Vec3 size = box.sizes();
  const auto misses = [&](std::uint32_t place)
  {
    return (m_triangles.boxes[place].sizes() - size).maxCoeff() > 0 &&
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

/// The edges near a box are the AND of six bit sets, one for each of its sides.
void NearTriangles::indexEdges(const Stencil& stencil, std::size_t words)
{
  Box box;
  for (const Vec3& point : stencil.points)
  {
    box.extend(point);
  }
  m_lowest = box.min();
  m_perLength = (box.sizes().array() > 0).select((rungCount - 1) / box.sizes().array(), 0.0);
  m_rungsOfPoint.resize(stencil.points.size());
  std::ranges::transform(stencil.points, m_rungsOfPoint.begin(),
                         [&](const Vec3& point) { return rungsOf(point); });

  m_ladders.assign(words, {});
  for (std::size_t edge = 0; edge < stencil.edges.size(); ++edge)
  {
    const Rungs& from = m_rungsOfPoint[stencil.edges[edge].from];
    const Rungs& to = m_rungsOfPoint[stencil.edges[edge].to];
    auto& [begun, unended] = m_ladders[edge / 64];
    for (int axis = 0; axis < 3; ++axis)
    {
      begun[std::min(from[axis], to[axis])][axis] |= std::uint64_t{1} << edge % 64;
      unended[std::max(from[axis], to[axis])][axis] |= std::uint64_t{1} << edge % 64;
    }
  }
  for (auto& [begun, unended] : m_ladders)
  {
    for (int rung = 1; rung < rungCount; ++rung)
    {
      for (int axis = 0; axis < 3; ++axis)
      {
        begun[rung][axis] |= begun[rung - 1][axis];
        unended[rungCount - 1 - rung][axis] |= unended[rungCount - rung][axis];
      }
    }
  }
}

NearTriangles::Rungs NearTriangles::rungsOf(const Vec3& point) const
{
  const auto along = [&](int axis)
  {
    return static_cast<int>(
      std::min(std::max((point[axis] - m_lowest[axis]) * m_perLength[axis], 0.0), rungCount - 1.0));
  };
  return {along(0), along(1), along(2)};
}

void NearTriangles::addPassages(const Stencil& stencil, Overlay& overlay)
{
  const std::size_t words = (stencil.edges.size() + 63) / 64;
  if (words == 0 || top().empty())
  {
    return;
  }
  indexEdges(stencil, words);
  for (const std::uint32_t place : top())
  {
    const Triangle& triangle = m_triangles.all[place];
    const Rungs low = rungsOf(m_triangles.boxes[place].min());
    const Rungs high = rungsOf(m_triangles.boxes[place].max());
    for (std::size_t word = 0; word < words; ++word)
    {
      const auto& [begun, unended] = m_ladders[word];
      std::uint64_t near = begun[high[0]][0] & begun[high[1]][1] & begun[high[2]][2] &
                           unended[low[0]][0] & unended[low[1]][1] & unended[low[2]][2];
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
