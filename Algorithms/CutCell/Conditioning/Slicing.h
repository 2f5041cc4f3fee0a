#pragma once

#include "CutCell/Cutting/PieceMesh.h"

#include <boost/container/small_vector.hpp>

namespace kerf::cutcell
{

/// ParaView slices and clips a polyhedron by cutting each face into a fan, and then needs every
/// edge to have just two triangles. So it skips a cell in which a face's diagonal is also
/// another's, or an edge. Returns the pairs of such faces.
using Clashes = boost::container::small_vector<std::array<Index, 2>, 4>;
Clashes facesThatSpoilSlicing(const PieceMesh& mesh, Index cell);

} // namespace kerf::cutcell
