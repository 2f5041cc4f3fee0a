#include "Domain/Repair/Sight.h"

#include <algorithm>
#include <numbers>

namespace kerf::shells
{

Sight::Sight(const Fabric& fabric, const Sheets& sheets, double blindness)
  : m_fabric(fabric)
  , m_sheets(sheets)
  , m_blindness(blindness)
  , m_facets(sheets.count)
{
  LargeVector<Triangle> triangles;
  triangles.reserve(fabric.facets.size());
  for (std::int32_t facet = 0; facet < std::ssize(fabric.facets); ++facet)
  {
    const auto [sheet, sign] = sheets.ofFacet[facet];
    triangles.push_back(Triangle{fabric.cornersOf(facet), sheet, 0}.facing(sign));
    const double area = fabric.doubledArea(facet).norm() / 2;
    auto& own = m_facets[sheet];
    own.emplace_back(area + (own.empty() ? 0.0 : own.back().first), facet);
    m_totalArea += area;
  }
  m_triangles = Triangles(triangles);
}

std::vector<std::int32_t> Sight::seenFrom(std::int32_t side,
                                          const std::function<bool(std::int32_t)>& opaque) const
{
  const auto& facets = m_facets[side / 2];
  const double area = facets.back().first;
  const int rays = area > 0 ? 8 + static_cast<int>(1000 * std::sqrt(area / m_totalArea)) : 0;
  std::vector<std::int32_t> seen;
  for (int ray = 0; ray < rays; ++ray)
  {
    // Multiples of irrational numbers spread evenly, and are the same everywhere.
    const auto spread = [&](double step) { return std::fmod((ray + side + 1.0) * step, 1.0); };
    const std::int32_t facet =
      std::ranges::lower_bound(facets, std::pair(area * (ray + 0.5) / rays, 0))->second;
    const auto [a, b, c] = m_fabric.cornersOf(facet);
    const Vec3 far = b + spread(0.8566748839) * (c - b);
    const Vec3 origin = a + std::sqrt(spread(0.7338918566)) * (far - a);
    const Vec3 normal = m_fabric.doubledArea(facet).normalized() * (side % 2 == 0 ? 1 : -1) *
                        m_sheets.ofFacet[facet].sign;
    const double rise = 0.1 + 0.9 * spread(0.6287067210);
    const Vec3 direction =
      rise * normal + Eigen::AngleAxisd(2 * std::numbers::pi * spread(0.5385972572), normal) *
                        (std::sqrt(1 - rise * rise) * normal.unitOrthogonal());

    const Vec3 slowness = direction.cwiseInverse();
    double nearest = std::numeric_limits<double>::max();
    std::int32_t found = sky;
    m_triangles.tree.search(
      [&](const Box& box)
      {
        const Vec3 low = (box.min() - origin).cwiseProduct(slowness);
        const Vec3 high = (box.max() - origin).cwiseProduct(slowness);
        return !(std::max(0.0, low.cwiseMin(high).maxCoeff()) >
                 std::min(nearest, low.cwiseMax(high).minCoeff()) * (1 + 1e-12));
      },
      [&](std::uint32_t place)
      {
        const Triangle& triangle = m_triangles.all[place];
        const auto hit = hitAlong(triangle, origin, direction);
        if (hit && hit->distance * rise > m_blindness && hit->distance < nearest &&
            opaque(triangle.solid))
        {
          nearest = hit->distance;
          found = 2 * triangle.solid + (hit->change > 0 ? 0 : 1);
        }
      });
    seen.push_back(found);
  }
  return seen;
}

} // namespace kerf::shells
