#pragma once

#include "CutCell/Cells.h"

namespace kerf::cutcell
{

/// Regroups the pieces around flawed cells, wherever that lessens the flaws. Only where merging
/// does not help are faces joined across a crease. Returns the roots of the cells whose faces may
/// have changed, in order.
///
/// In each round every flawed cell proposes its best change, and the best of each neighbourhood is
/// made. So the result depends on nearby cells alone, and not on threads.
std::vector<Index> mendCells(Cells& cells, std::vector<Index> flawed, const CutCellOptions& options,
                             Progress& progress);

} // namespace kerf::cutcell
