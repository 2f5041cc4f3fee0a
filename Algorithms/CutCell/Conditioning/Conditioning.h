#pragma once

#include "Core/Team.h"
#include "CutCell/Conditioning/JudgedMesh.h"
#include "CutCell/Octree/Partition.h"

namespace kerf::cutcell
{

/// Changes the cells, each time in one small place, until they keep the limits of `options`.
/// It takes a bounded number of sweeps. The rare cells that still fail must become stair steps.
/// All ranks call it together.
void conditionCells(JudgedMesh& mesh, const Domain& domain, const CutCellOptions& options,
                    const Partition& partition, Team& team, Progress& progress);

} // namespace kerf::cutcell
