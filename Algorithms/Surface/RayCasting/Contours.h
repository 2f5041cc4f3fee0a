#pragma once

#include "Surface/RayCasting/Links.h"

namespace kerf::surface
{

/// The hits, and more points of the surface along links that are long or turn back.
/// With a point on each turn, no two links join the same two points.
struct Contours
{
  Links links;
  LargeVector<Vec3> points; ///< The hits come first.

  /// Where the added points of each dart start in `points`, and where the last end.
  /// Of a link's two darts the lower one has them, in its own direction.
  LargeVector<MeshIndex> first;
};

/// Adds points so that links are about `step` long at most.
Contours sampleContours(const Tape& tape, const RayGrid& grid, Hits hits, Links links, double step,
                        Progress& progress);

} // namespace kerf::surface
