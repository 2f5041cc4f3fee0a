#pragma once

#include "Writers/Elements/ElementMesh.h"

namespace kerf
{

/// Whether each cell has the faces of a tetrahedron, a pyramid, a wedge or a hexahedron.
bool hasOnlyElements(const NamedMesh& mesh, Progress& progress);

/// Splits polyhedra into elements that still conform. A cell that is an upright element stays one.
/// A thin prism over a polygon, as in a boundary layer, becomes wedges, and any other cell becomes
/// tetrahedra and pyramids about a new point. Throws InputError for a cell that cannot be filled.
ElementMesh toSolidElements(const NamedMesh& mesh, Progress& progress);

} // namespace kerf
