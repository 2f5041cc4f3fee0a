#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"
#include "CutCell/Octree/Partition.h"
#include "CutCell/Team.h"

namespace kerf::cutcell
{

/// Throws InputError, with values that would do, if the layers are too thick or too flat for the
/// cells at the wall.
void requireLayersFit(const Frame& frame, const PatchTable& patches, const CutCellOptions& options);

/// A mesh whose cells pass, with prisms on its walls, and still passing. Where no change of the
/// layers cures a cell, they are made again without any near it, each time farther around. The
/// worst case is thus the mesh as it came. All ranks call it together.
JudgedMesh addLayers(JudgedMesh& core, const CutCellOptions& options, const Partition& partition,
                     Team& team, Progress& progress);

} // namespace kerf::cutcell
