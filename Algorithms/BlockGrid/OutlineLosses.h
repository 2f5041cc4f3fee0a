#pragma once

#include "BlockGrid/BlockGrid.h"
#include "BlockGrid/Indexing/Outline.h"

namespace kerf
{

/// Warns if the grid of some outlines misses their area by more than 1 %, or one of their points by
/// more than a cell, or if it has fallen apart into tiny blocks.
void warnOfLosses(const std::vector<OutlineRegion>& regions, const BlockGrid& grid, double cellSize,
                  Progress& progress);

} // namespace kerf
