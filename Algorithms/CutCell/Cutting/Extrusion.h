#pragma once

#include "CutCell/Cutting/Facets.h"

namespace kerf::cutcell
{

/// The pieces of a plane mesh: each facet on the low side of the box, drawn out to the high side.
/// `facetMesh` must have the facets of all materials.
PieceMesh extrudeFacets(const Domain& domain, const Lattice& lattice, const EdgePoints& edgePoints,
                        const Facets& facets, const PieceMesh& facetMesh, const Frame& frame,
                        const CutCellOptions& options);

} // namespace kerf::cutcell
