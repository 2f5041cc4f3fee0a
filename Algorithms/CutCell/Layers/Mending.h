#pragma once

#include "CutCell/Layers/Handles.h"

namespace kerf::cutcell
{

/// Cures the faces that fail with the layers in place. Step after step, each of them nudges the
/// handles of its two cells. One that keeps failing gives something up: the stacks under one of the
/// cells, then a column, and last all moves of the two. They are then as in the mesh without
/// layers, where they pass, so this ends.
void mendLayers(JudgedMesh& mesh, Handles& handles, Progress& progress);

} // namespace kerf::cutcell
