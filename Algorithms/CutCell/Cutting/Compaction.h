#pragma once

#include "CutCell/Cutting/PieceMesh.h"

namespace kerf::cutcell
{

/// Removes the faces and points that no piece uses, which are two in five where one side of a
/// surface is meshed, and frees their memory. The others keep their order. The faces' corners must
/// be in the order of the faces, as the cutting leaves them.
void dropUnusedParts(PieceMesh& mesh, Progress& progress);

} // namespace kerf::cutcell
