#pragma once

#include "Polygon/Boundary.h"

namespace kerf::polygon
{

/// Links the edges into closed walks, as lists of vertices. At a junction a walk goes on along the
/// nearest edge clockwise, so it keeps to one polygon. It may pass a vertex more than once.
Lists<Index> collectWalks(const Boundary& boundary);

/// Rings that do not touch themselves.
struct Contours
{
  Lists<Index> rings;
  Array<Index> walkOfRing;
  std::vector<bool> isHole;
};

/// Splits the walks where they touch themselves. A walk gives at most one shell.
Contours splitWalks(const Lists<Index>& walks, std::span<const Point> vertices);

} // namespace kerf::polygon
