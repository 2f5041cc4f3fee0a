#pragma once

#include "Quality/FaceLinks.h"

namespace kerf
{

/// Links the faces of a mesh from any source, after mending what VTK allows and OpenFOAM does not:
/// collapsed edges, faces that point into their cell, and cells that are inside out.
/// Faces keep their order. Throws InputError if a cell is open or if cells overlap.
FaceLinks orientAndLink(PolyhedralMesh& mesh, Progress& progress);

} // namespace kerf
