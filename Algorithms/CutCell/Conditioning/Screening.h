#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

namespace kerf::cutcell
{

/// The first look at a mesh: one pass that measures each cell, grades its faces, and tests it for
/// all else that conditioning mends, while its points are in the cache. A cell that has nothing to
/// mend is left settled, with a digest that spares later passes from reading its faces again.
void screenCells(JudgedMesh& mesh, Progress& progress);

} // namespace kerf::cutcell
