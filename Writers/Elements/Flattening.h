#pragma once

#include "Writers/Elements/ElementMesh.h"

namespace kerf
{

/// Whether some boundary face is of the type `empty`, as the two sides of a plane mesh are.
bool hasEmptySides(const NamedMesh& mesh);

/// The triangles and quads on the lower `empty` side of a mesh that is one cell thick. Its other
/// two coordinates, in their order, become x and y.
/// Throws InputError if the mesh is thicker, or does not lie across x, y or z.
ElementMesh toPlaneElements(const NamedMesh& mesh, Progress& progress);

} // namespace kerf
