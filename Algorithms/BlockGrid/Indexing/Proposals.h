#pragma once

#include "BlockGrid/Indexing/Outline.h"

#include <functional>

namespace kerf
{

/// A cell size that gives about ten thousand cells, or more where the outline is narrow.
double automaticCellSize(const std::vector<OutlineRegion>& regions);

double estimateCells(const OutlineRegion& region, double cellSize);

/// Makes an indexed boundary, which has no curves if the proposal does not apply after all.
using IndexProposal = std::function<GridBoundary()>;

/// Ways to index `region`, the best first. Corner marks are kept in all. For a plain outline the
/// last one always has an unfolded grid.
std::vector<IndexProposal> proposeIndices(const OutlineRegion& region, double cellSize,
                                          const GridIndex& cellCounts);

} // namespace kerf
