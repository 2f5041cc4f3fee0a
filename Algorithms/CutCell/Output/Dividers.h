#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

namespace kerf::cutcell
{

/// Makes two boundary faces of each face on a baffle or a sliding pair, and gives each side its own
/// points. Cells keep a point in common as long as inner faces at that point join them, so a free
/// rim stays whole. The copies of a point differ in their last bits, by which ranks and other
/// programs tell them apart.
void splitDividers(JudgedMesh& mesh, Progress& progress);

} // namespace kerf::cutcell
