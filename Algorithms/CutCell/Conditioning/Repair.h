#pragma once

#include "CutCell/Conditioning/Search.h"

namespace kerf::cutcell
{

/// Lessens a cell's penalties that are above `least`, the worst first, as long as a change helps.
void repairCell(Edit& edit, Index cell, Rung rung, double least, const CutCellOptions& options);

/// Goes on with an attempt, by up to `steps` changes that follow the geometry, each at the worst
/// face of the cells changed so far. Returns whether none is left above `least`.
bool followUp(Edit& edit, double least, int steps, const CutCellOptions& options);

/// For a face that no single change helps: makes a change that does harm at first, repairs what it
/// can around it, and takes it all back unless the whole is a gain. Nothing of the geometry is
/// given up.
void repairInSteps(Edit& edit, Index cell, double least, const CutCellOptions& options);

} // namespace kerf::cutcell
