#pragma once

#include "BlockGrid/Indexing/Corners.h"

namespace kerf
{

/// The indexed curves of a region with the corners of `plan`, the shell first.
///
/// i and j are fitted by least squares to gradients that point along the plan's directions and
/// rise by one in `cellSize`. Each is constant on every other side, and sides keep at least a cell
/// between them. Nodes follow the fit along the sides, so that lines can cross at right angles.
///
/// Where `cellCounts` is not 0, that index spans just so many cells, and i runs along the side that
/// follows the first mark. Throws InputError if the corners need more.
std::vector<BoundaryCurve> indexOutline(const OutlineMesh& mesh, CornerPlan plan, double cellSize,
                                        const GridIndex& cellCounts = {});

} // namespace kerf
