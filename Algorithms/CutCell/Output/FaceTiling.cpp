#include "CutCell/Output/FaceTiling.h"

#include "Quality/FiniteVolume.h"

#include <algorithm>
#include <numeric>

namespace kerf::cutcell
{

FaceTiling::FaceTiling(std::span<const Index> ring, const Buffer<Vec3>& points)
  : m_ring(ring.begin(), ring.end())
{
  std::rotate(m_ring.begin(), std::min_element(m_ring.begin(), m_ring.end()), m_ring.end());
  m_isReversed = m_ring[1] > m_ring.back();
  if (m_isReversed)
  {
    std::reverse(m_ring.begin() + 1, m_ring.end());
  }
  m_origin = points[m_ring[0]];
  Vec3 reach = Vec3::Zero();
  Vec3 last = Vec3::Zero();
  for (const Index point : m_ring)
  {
    const Vec3& offset = m_offsets.emplace_back(points[point] - m_origin);
    m_normal += std::exchange(last, offset).cross(offset);
    reach += offset.cwiseAbs();
  }
  m_normal.normalize();
  m_isOnGrid = reach.minCoeff() == 0;
}

double FaceTiling::qualityOf(const Vec3& a, const Vec3& b, const Vec3& c) const
{
  const Vec3 doubled =
    (b - a).cross(c - a) / ((b - a).squaredNorm() + (c - b).squaredNorm() + (a - c).squaredNorm());
  return doubled.norm() < 1e-13 ? -1.0
                                : doubled.dot(m_normal); // No area is worse than a wrong side.
}

/// How well the worst triangle of a fan faces the way the whole does. Above 0 it will do.
double FaceTiling::fitnessOf(const Vec3& hub) const
{
  double worst = HUGE_VAL;
  for (std::size_t k = 0; k < m_ring.size(); ++k)
  {
    const Vec3& tail = m_offsets[k];
    const Vec3& head = m_offsets[(k + 1) % m_ring.size()];
    const Vec3 doubled = (tail - hub).cross(head - hub);
    worst = std::min(worst, (doubled.dot(m_normal) - 0.2 * doubled.norm()) /
                                ((head - tail).norm() * (tail - hub).norm()) -
                              1e-3);
  }
  return worst;
}

std::optional<Vec3> FaceTiling::hub(bool hasPassed) const
{
  if (m_isOnGrid || m_ring.size() == 3)
  {
    return {};
  }
  const std::size_t n = m_ring.size();
  if (hasPassed)
  {
    return m_origin + faceGeometry({m_offsets.data(), n}).centre;
  }
  const Vec3 mean =
    std::accumulate(m_offsets.begin(), m_offsets.end(), Vec3(0, 0, 0)) / static_cast<double>(n);
  if (fitnessOf(mean) > 0)
  {
    return m_origin + mean;
  }
  std::optional<Vec3> best;
  double most = 0.0;
  for (std::size_t pair = 0; pair < n * n && n < 20; ++pair)
  {
    const Vec3 candidate = 0.6 * m_offsets[pair / n] + 0.3 * m_offsets[pair % n] + 0.1 * mean;
    if (const double fitness = fitnessOf(candidate); fitness > most)
    {
      best = m_origin + candidate;
      most = fitness;
    }
  }
  return best;
}

std::uint64_t FaceTiling::key() const
{
  std::uint64_t hash = 0;
  for (const Index point : m_ring)
  {
    hash = (hash ^ hash >> 31U ^ point) * 0x9e3779b97f4a7c15U + 1;
  }
  return hash;
}

std::vector<FaceTiling::Corners> FaceTiling::tiles(std::optional<Index> hub) const
{
  const auto isConvexAt = [&](int k)
  { return qualityOf(m_offsets[k], m_offsets[(k + 1) % 4], m_offsets[(k + 2) % 4]) > 1e-7; };
  std::vector<Corners> found;
  if (hub)
  {
    for (std::size_t k = 0; k < m_ring.size(); ++k)
    {
      found.push_back({m_ring[k], m_ring[(k + 1) % m_ring.size()], *hub});
    }
  }
  else if (m_ring.size() == 4 && m_isOnGrid &&
           std::ranges::all_of(std::array{0, 1, 2, 3}, isConvexAt))
  {
    found.emplace_back(m_ring.begin(), m_ring.end());
  }
  else
  {
    found = triangulate();
  }
  for (Corners& tile : found)
  {
    std::reverse(tile.begin(), m_isReversed ? tile.end() : tile.begin());
  }
  return found;
}

/// The triangulation whose worst triangle is the best.
std::vector<FaceTiling::Corners> FaceTiling::triangulate() const
{
  const std::size_t n = m_ring.size();
  std::vector<std::pair<double, std::size_t>> best(
    n * n, {HUGE_VAL, 0}); // For the part from i to j, with its apex.
  for (std::size_t span = 2; span < n; ++span)
  {
    for (std::size_t i = 0, j = span; j < n; ++i, ++j)
    {
      // In a grid plane, a bent face's diagonal could be another face's as well.
      const bool isRisky =
        !m_isOnGrid && span + 1 < n && (m_offsets[i].array() == m_offsets[j].array()).any();
      best[i * n + j] = {-HUGE_VAL, i + 1};
      for (std::size_t k = i + 1; k < j; ++k)
      {
        const double worst =
          std::min({qualityOf(m_offsets[i], m_offsets[k], m_offsets[j]), best[i * n + k].first,
                    best[k * n + j].first, isRisky ? 1e-12 : 1.0});
        best[i * n + j] = std::max(best[i * n + j], {worst, k});
      }
    }
  }
  std::vector<Corners> triangles;
  for (std::vector<std::array<std::size_t, 2>> open = {{0, n - 1}}; !open.empty();)
  {
    const auto [i, j] = open.back();
    open.pop_back();
    if (const std::size_t k = best[i * n + j].second; j > i + 1)
    {
      triangles.push_back({m_ring[i], m_ring[k], m_ring[j]});
      open.insert(open.end(), {{i, k}, {k, j}});
    }
  }
  return triangles;
}

} // namespace kerf::cutcell
