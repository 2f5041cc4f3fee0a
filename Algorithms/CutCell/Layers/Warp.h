#pragma once

#include "CutCell/Layers/Columns.h"

namespace kerf::cutcell
{

/// Divides the faces of the wall over which the prisms would be too warped for their height, as far
/// as the mesh without layers still passes. The wall's faces must then be listed again.
void divideWarpedFaces(JudgedMesh& core, const Wall& wall, Progress& progress);

} // namespace kerf::cutcell
