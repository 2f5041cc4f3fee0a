#pragma once

#include "CutCell/Layers/Columns.h"

namespace kerf::cutcell
{

/// Gives each column its way. The stacks thin out where the wall opposite is near.
/// Columns lean with their neighbours, so that they do not cross at a crease. `cellsThick` is
/// the thickness of the layers in wall cells.
void aimColumns(const JudgedMesh& mesh, Wall& wall, double cellsThick, Progress& progress);

} // namespace kerf::cutcell
