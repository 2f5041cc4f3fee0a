#pragma once

#include "CutCell/Conditioning/Drafts.h"
#include "CutCell/Team.h"

namespace kerf::cutcell
{

/// Regroups the pieces around flawed cells, wherever that lessens the flaws, and drafts anew what
/// has changed. Only where merging does not help are faces joined across a crease.
///
/// In each round every flawed cell proposes its best change, and the best of each neighbourhood is
/// made. So the result depends on nearby cells alone, and not on threads or ranks.
void mendCells(Cells& cells, std::vector<Index> flawed, const CutCellOptions& options, Team& team,
               Drafts& drafts, Progress& progress);

} // namespace kerf::cutcell
