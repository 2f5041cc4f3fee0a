#pragma once

#include "Core/TriangleSoup.h"

#include <span>

namespace kerf
{

/// A point's x and y on a lattice of 2^30 steps across all the points, where tests are exact.
using LatticePoint = std::array<std::int32_t, 2>;

std::vector<LatticePoint> toLattice(std::span<const Vec3> points);

/// The Delaunay triangles of distinct points, counter-clockwise. The slivers that rounding leaves
/// along a straight rim are dropped.
std::vector<std::array<std::int32_t, 3>> delaunayTriangles(std::span<const LatticePoint> points);

} // namespace kerf
