#pragma once

#include "Domain/Repair/Fabric.h"
#include "Domain/Triangles.h"

#include <functional>

namespace kerf::shells
{

/// Facets in sheets that have two sides. The front is where facets face once given their signs.
struct Sheets
{
  explicit Sheets(SignedSets& sets)
    : ofFacet(sets.numbered(count))
  {
  }

  std::int32_t count = 0;
  LargeVector<SignedSets::Member> ofFacet;
};

/// Finds by rays what the sides of sheets look out on. Side 2k is the front of sheet k, and side
/// 2k + 1 its back. Any number of threads may use it.
class Sight
{
public:
  static constexpr std::int32_t sky = -1;

  /// A ray passes through whatever is nearer than `blindness` to the plane that it starts from.
  Sight(const Fabric& fabric, const Sheets& sheets, double blindness);

  /// The side, or the sky, that each ray from all over `side` meets first. A larger sheet sends
  /// more. They pass through the sheets that are not `opaque`.
  [[nodiscard]] std::vector<std::int32_t>
  seenFrom(std::int32_t side, const std::function<bool(std::int32_t)>& opaque) const;

  [[nodiscard]] double areaOf(std::int32_t side) const { return m_facets[side / 2].back().first; }

private:
  const Fabric& m_fabric;
  const Sheets& m_sheets;
  double m_blindness;
  double m_totalArea = 0.0;
  Triangles m_triangles; ///< Facing the front, with the sheet as their solid.

  /// For each sheet, its facets with the running sum of their areas.
  std::vector<std::vector<std::pair<double, std::int32_t>>> m_facets;
};

} // namespace kerf::shells
