#pragma once

#include "Surface/Remeshing/Workpiece.h"

namespace kerf::surface
{

/// Makes a crease of each edge between two faces, or two branches of one, whose normals have a
/// product under `sharpCosine`. Other faces that meet are joined smoothly.
void markCreases(Workpiece& piece, TrueSurface& surface, double sharpCosine, Progress& progress);

/// Moves each vertex from the linear boundary to its face, crease or corner, and one to the tip of
/// each cone. Those that find no place are marked as stray.
void settleOnSurface(Workpiece& piece, double spacing, Progress& progress);

/// Removes the stray vertices that can go, and puts the others on the nearest surface.
void removeStrays(Workpiece& piece);

} // namespace kerf::surface
