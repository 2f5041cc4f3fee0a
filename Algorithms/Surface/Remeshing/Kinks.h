#pragma once

#include "Surface/Remeshing/Workpiece.h"

namespace kerf::surface
{

/// Finds the creases within faces, such as the edges of a box that is part of a blend. The mesh is
/// cut where a min, max or abs changes its branch, and a cut is a crease where the normals on its
/// sides have a product under `sharpCosine`. The vertices need not be on the surface yet.
void cutAlongKinks(Workpiece& piece, TrueSurface& surface, double sharpCosine, Progress& progress);

} // namespace kerf::surface
