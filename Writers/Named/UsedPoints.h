#pragma once

#include "Core/PolyhedralMesh.h"
#include "Core/Progress.h"

namespace kerf
{

/// Removes the points that no cell has, and their `pointValues`. The others keep their order.
void dropUnusedPoints(PolyhedralMesh& mesh, Buffer<Id>& pointValues, Progress& progress);

} // namespace kerf
