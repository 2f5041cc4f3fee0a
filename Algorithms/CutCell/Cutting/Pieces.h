#pragma once

#include "CutCell/Cutting/Facets.h"

namespace kerf::cutcell
{

/// Splits each leaf into pieces, and adds to `mesh` those of the materials that are kept, with the
/// interfaces between them. Afterwards each face knows what is on its two sides, and each leaf its
/// kind.
/// It calls `afterCut` for each leaf, in parallel, and then frees that part of the lattice.
void cutLeaves(const Domain& domain, Lattice& lattice, EdgePoints& edgePoints, const Facets& facets,
               const Frame& frame, const CutCellOptions& options, PieceMesh& mesh,
               const std::function<void(std::size_t leaf)>& afterCut, Progress& progress);

} // namespace kerf::cutcell
