#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

namespace kerf::cutcell
{

/// Drops the specks of mesh that share no face with the rest, and lists each as a passage. A solver
/// has no pressure for them, and stops. They are single cells of under 3 % of a leaf, and pockets
/// of the outside that reach no side of the box and hold at most `mostCells`, all of them cut.
void dropPockets(JudgedMesh& mesh, std::size_t mostCells, Progress& progress);

} // namespace kerf::cutcell
