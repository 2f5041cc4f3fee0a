#pragma once

#include "CutCell/Conditioning/Cells.h"

namespace kerf::cutcell
{

/// Merges each cell below `options.minVolumeFraction` into a neighbour of the same material: as a
/// rule the one it shares the most area with. All choose at once, in a few rounds, so that a choice
/// depends on nearby cells alone. A small cell with no such neighbour stays.
void mergeSmallCells(Cells& cells, const CutCellOptions& options, Progress& progress);

} // namespace kerf::cutcell
