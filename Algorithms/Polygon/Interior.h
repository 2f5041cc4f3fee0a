#pragma once

#include "Core/Progress.h"
#include "Polygon/Lists.h"
#include "Polygon/Triangulator.h"

namespace kerf::polygon
{

/// Sweeps the inside of a region, in O(n log n). `polygonOfWalk` comes with `noIndex` for the walks
/// that have no shell, and each of those gets the polygon that surrounds it. A `triangulator`, if
/// there is one, is led through the whole region.
void sweepInterior(const Lists<Index>& walks, std::span<const Point> vertices,
                   std::span<Index> polygonOfWalk, Triangulator* triangulator, Progress& progress);

} // namespace kerf::polygon
