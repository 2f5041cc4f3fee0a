#pragma once

#include "CutCell/Conditioning/Cells.h"

namespace kerf::cutcell
{

/// Gives up the crumbs of a material that are too small to be cells and that mending could not
/// help: each goes to what surrounds it, as if the mesh had missed it. `suspects` are roots.
/// Returns the roots of the cells whose faces have changed, and of those that are gone.
std::vector<Index> dissolveSpecks(Cells& cells, const std::vector<Index>& suspects,
                                  const CutCellOptions& options, Progress& progress);

} // namespace kerf::cutcell
