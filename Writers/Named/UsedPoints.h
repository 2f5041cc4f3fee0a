#pragma once

#include "Core/PolyhedralMesh.h"
#include "Core/Progress.h"

namespace kerf
{

/// Removes the points that no cell has. The others keep their order.
void dropUnusedPoints(PolyhedralMesh& mesh, Progress& progress);

} // namespace kerf
