#pragma once

#include "CutCell/Cutting/Facets.h"
#include "CutCell/Octree/Partition.h"

namespace kerf::cutcell
{

/// Splits each leaf into pieces, and adds to `mesh` those of the materials that are kept, with the
/// interfaces between them. Afterwards each face knows what is on its two sides.
void cutLeaves(const Domain& domain, const Lattice& lattice, const EdgePoints& edgePoints,
               const Facets& facets, const Frame& frame, const Partition& partition,
               const CutCellOptions& options, PieceMesh& mesh, Progress& progress);

} // namespace kerf::cutcell
