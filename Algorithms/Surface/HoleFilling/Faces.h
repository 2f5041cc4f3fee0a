#pragma once

#include "Surface/Options.h"
#include "Surface/RayCasting/Contours.h"

namespace kerf::surface
{

/// Walks the faces of the links' rotation system: a quad becomes two triangles, and any other loop
/// is a hole, which is filled. The result is closed and manifold, whatever the links are.
TriangleMesh closeFaces(Contours contours, HoleWeight weight, Progress& progress);

/// Removes the shells of patches alone that fit in a cube of the given size, and counts them.
std::size_t dropSpecks(TriangleMesh& mesh, double size);

} // namespace kerf::surface
