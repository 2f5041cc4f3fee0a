#pragma once

#include "CutCell/Cutting/PieceMesh.h"

#include <optional>

namespace kerf::cutcell
{

/// ParaView slices and clips a polyhedron by cutting each face into a fan, and then needs every
/// edge to have just two triangles. So it skips a cell in which a face's diagonal is also
/// another's, or an edge. Returns two such faces, if the cell has any.
std::optional<std::array<Index, 2>> facesThatSpoilSlicing(const PieceMesh& mesh, Index cell);

} // namespace kerf::cutcell
