#pragma once

#include "Surface/Triangulate.h"

namespace kerf::surface
{

/// Coarse surfaces to look at. The work is bounded, whatever the scene: one that is too intricate
/// for sharp creases gets the surface of the rays, and a very long one gets fewer rays.
/// Throws InputError if a material is unbounded.
std::vector<MaterialSurface> previewOf(Scene scene, Progress& progress);

} // namespace kerf::surface
