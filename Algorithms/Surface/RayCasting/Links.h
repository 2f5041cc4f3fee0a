#pragma once

#include "Surface/RayCasting/Rays.h"

namespace kerf::surface
{

/// A dart leaves a hit towards +x, +y, -x or -y. Its index is 4 * hit + that direction.
constexpr MeshIndex dartOf(MeshIndex hit, int direction)
{
  return 4 * hit + direction;
}

/// For each dart, the dart at the other end of its link: the next hit along the contour in which
/// the row or column of rays cuts the solid. A link leads to the next ray, or turns back to its
/// own.
using Links = LargeVector<MeshIndex>;

inline bool turnsBack(const Links& links, MeshIndex dart)
{
  return links[dart] % 4 == dart % 4;
}

/// Where the heights alone leave the contour in doubt, more rays are cast in between.
Links linkHits(const Tape& tape, const RayGrid& grid, const Hits& hits, Progress& progress);

} // namespace kerf::surface
