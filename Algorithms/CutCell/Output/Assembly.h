#pragma once

#include "CutCell/CutCellMesh.h"
#include "CutCell/Output/Drafts.h"

namespace kerf::cutcell
{

/// Expands the drafts into the output's arrays, leaving out the points that no cell uses.
/// Cells of other ranks are ghosts, whose faces do not count as boundary.
/// If it `usesUp` the drafts' cells and words and the points, it frees them as it goes.
CutCellMesh assembleMesh(const Drafts& drafts, const Buffer<Vec3>& points, bool usesUp,
                         const Legend& legend, const Frame& frame, const PatchTable& patches,
                         int rank, Progress& progress);

} // namespace kerf::cutcell
