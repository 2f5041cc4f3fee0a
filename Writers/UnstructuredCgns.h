#pragma once

#include "GatherMesh.h"
#include "Writers/Elements/ElementMesh.h"

// Each writes one unstructured zone with the grid's numeric arrays. A boundary is a section, a
// boundary condition and a family, and a material is a region and a family.
namespace kerf
{

/// Writes the cells as polyhedra.
void writePolyhedralCgns(const std::string& path, const GatheredMesh& whole, Progress& progress);

/// Writes `elements`, which were made from the cells. Point arrays are left out if points were
/// added.
void writeElementCgns(const std::string& path, const GatheredMesh& whole, ElementMesh elements,
                      Progress& progress);

} // namespace kerf
