#pragma once

#include "Core/Progress.h"
#include "Surface/Options.h"
#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

/// Moves the points from `firstFree` on so that U(U(p)) = 0 at each, where U(p) is the weighted
/// mean of p's neighbours less p. Patches then meet their rims without a kink.
void fairPatches(TriangleMesh& mesh, MeshIndex firstFree, FairingWeights weights,
                 Progress& progress);

} // namespace kerf::surface
