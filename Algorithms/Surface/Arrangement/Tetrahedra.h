#pragma once

#include "Surface/Arrangement/FaceOctree.h"
#include "Surface/Arrangement/KeyTable.h"

namespace kerf::surface
{

/// A grid point as one number. The sum for the corners of an edge, a triangle or a tetrahedron
/// stands for its centroid, and so tells it from all others of its kind.
inline std::uint64_t packed(const GridPoint& point)
{
  const Eigen::Vector<std::uint64_t, 3> wide = point.cast<std::uint64_t>();
  return wide.x() | wide.y() << 21U | wide.z() << 42U;
}

/// Tetrahedra that fill the leaves of an octree and meet face to face. Each cube starts as six
/// round a diagonal, which are bisected (Maubach 1995) as far as smaller cubes nearby demand.
class Tetrahedra
{
public:
  using Corners = std::array<GridPoint, 4>;

  explicit Tetrahedra(const FaceOctree& octree);

  void listIn(const FaceOctree::Cube& leaf, std::vector<Corners>& list) const;

private:
  void require(const GridPoint& point);
  void bisect(const Corners& corners, int last, std::vector<Corners>& list) const;

  KeyTable m_midpoints; ///< Of the edges that are bisected.
};

} // namespace kerf::surface
