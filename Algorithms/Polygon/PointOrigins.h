// Where the points of a result lie in an operand, so that its point arrays can be interpolated.
#pragma once

#include "Polygon/Operands.h"

namespace kerf::polygon
{

/// An origin for each vertex of the regions, in their order.
///
/// A vertex on an edge is a blend of that edge's ends. One within the cells is a blend of the
/// nearest edges below and above it, which is exact for linear data and within a triangle. With
/// `byFeature`, only the cells of the region's own feature count.
Array<PointOrigin> findOrigins(std::span<const PlacedRegion> regions, std::span<const Cell> cells,
                               const Plane& plane, FillRule rule, bool byFeature,
                               Progress& progress);

} // namespace kerf::polygon
