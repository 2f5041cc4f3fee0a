#pragma once

#include "CutCell/Conditioning/Drafts.h"

namespace kerf::cutcell
{

/// Where a cell could not be decomposed, joins its faces differently, or merges it.
void simplifyForCones(Cells& cells, const CutCellOptions& options, const Frame& frame,
                      Drafts& drafts, Progress& progress);

/// Splits every polyhedron into tetrahedra and pyramids that still conform, adding to `points`.
/// They keep their lists of faces, and both their points and their faces are in VTK's order.
/// A polyhedron that cannot be filled stays one, with its faces cut to fit; `isCrushed` marks it.
Drafts decomposeCells(const Drafts& drafts, Buffer<Vec3>& points, const Frame& frame,
                      Progress& progress);

} // namespace kerf::cutcell
