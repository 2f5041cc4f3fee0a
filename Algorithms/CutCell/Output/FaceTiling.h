#pragma once

#include "Core/Buffer.h"
#include "CutCell/Octree/Frame.h"

#include <boost/container/small_vector.hpp>

#include <optional>

namespace kerf::cutcell
{

/// How a face is cut into triangles and plane quads. It depends on the face's points alone, not on
/// where they start or which way they run, so both its cells agree.
class FaceTiling
{
public:
  using Corners = boost::container::small_vector<Index, 4>;

  FaceTiling(std::span<const Index> ring, const Buffer<Vec3>& points);

  /// Where a bent face gets a new point, if it does. A face that has passed the judge gets it at
  /// its centre, since both its cells' centres see that fan.
  [[nodiscard]] std::optional<Vec3> hub(bool hasPassed) const;
  [[nodiscard]] std::uint64_t key() const;

  /// They run the way the ring does. `hub` is the new point, if the face has one.
  [[nodiscard]] std::vector<Corners> tiles(std::optional<Index> hub) const;

private:
  [[nodiscard]] double qualityOf(const Vec3& a, const Vec3& b, const Vec3& c) const;
  [[nodiscard]] double fitnessOf(const Vec3& hub) const;
  [[nodiscard]] std::vector<Corners> triangulate() const;

  boost::container::small_vector<Index, 12> m_ring;
  boost::container::small_vector<Vec3, 12> m_offsets; ///< From the first point.
  Vec3 m_origin;
  Vec3 m_normal = Vec3::Zero();
  bool m_isReversed;
  bool m_isOnGrid;
};

} // namespace kerf::cutcell
