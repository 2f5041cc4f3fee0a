#pragma once

#include "Quality/FaceLinks.h"

#include <optional>

namespace kerf
{

/// Links the faces of a mesh from any source, after mending what VTK allows and solvers do not:
/// collapsed edges, faces that point into their cell, and cells that are inside out.
/// Faces keep their order. Throws InputError if a cell is open or if cells overlap.
FaceLinks orientAndLink(PolyhedralMesh& mesh, Progress& progress);

inline constexpr Id collapsedFace = -1;

/// The place that a face of a cell has after `orientAndLink`, which drops collapsed faces.
/// It is `collapsedFace` for one of those, and nothing if the cell has no such face.
std::optional<Id> placeWhenMended(const PolyhedralMesh& mesh, Id cell, Id face);

} // namespace kerf
