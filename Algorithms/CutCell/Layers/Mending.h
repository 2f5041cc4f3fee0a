#pragma once

#include "CutCell/Layers/Columns.h"

namespace kerf::cutcell
{

/// Cures the cells that fail with the layers in place, each time in one small place, and in a
/// bounded number of sweeps. First columns lean and the core is repaired, then columns get thinner,
/// and last they go. The wall stays where it is.
void mendLayers(JudgedMesh& mesh, const Wall& wall, const CutCellOptions& options,
                Progress& progress);

} // namespace kerf::cutcell
