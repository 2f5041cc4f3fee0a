#pragma once

#include "Core/Progress.h"
#include "Polygon/Lists.h"

namespace kerf::polygon
{

/// Gives each walk without a shell, whose entry in `polygonOfWalk` is `noIndex`, the polygon that
/// it is a hole in. That is the one above the nearest edge below it. Few holes are compared with
/// the edges that pass them, in linear time, and many are left to a sweep.
void nestHoles(const Lists<Index>& walks, std::span<const Point> vertices,
               std::span<Index> polygonOfWalk, Progress& progress);

} // namespace kerf::polygon
