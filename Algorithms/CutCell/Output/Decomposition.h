#pragma once

#include "CutCell/Output/Drafts.h"

namespace kerf::cutcell
{

/// Splits every polyhedron into tetrahedra and pyramids that still conform, adding to `points`.
/// They keep their lists of faces, and both their points and their faces are in VTK's order.
/// A polyhedron that cannot be filled stays one, with its faces cut to fit; `staysPolyhedron` marks
/// it.
Drafts decomposeCells(const Drafts& drafts, Buffer<Vec3>& points, const Frame& frame,
                      Progress& progress);

} // namespace kerf::cutcell
