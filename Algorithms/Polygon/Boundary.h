#pragma once

#include "Core/Progress.h"
#include "Polygon/Lists.h"
#include "Polygon/SnapRounder.h"

namespace kerf::polygon
{

/// The edges between a region and the rest of the plane. They meet only at their ends.
struct Boundary
{
  Array<Point> vertices; ///< In the order of a sweep. Each is the end of some edges.
  Array<Edge> edges;
};

/// The boundary of the places that `membership` holds. It is found exactly and then rounded, which
/// moves it by at most half a step of the lattice along each axis. If none of its vertices needs
/// rounding, nothing moves.
Boundary findBoundary(const Rings& subject, const Rings& clip, const Membership& membership,
                      Progress& progress);

} // namespace kerf::polygon
