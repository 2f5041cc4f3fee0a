#pragma once

#include "CutCell/Cutting/EdgePoints.h"

namespace kerf::cutcell
{

/// Marks as stair steps the leaves that overlap one of `boxes`, and identifies each point on their
/// edges with the nearer vertex. So such a leaf has the vertices and faces of the plain octree.
/// Where one of those edges passes through a thin part or gap, that is listed as a passage.
void markStairSteps(std::span<const Box> boxes, const Lattice& lattice, const Frame& frame,
                    const CutCellOptions& options, const Buffer<Vec3>& points,
                    EdgePoints& edgePoints);

} // namespace kerf::cutcell
