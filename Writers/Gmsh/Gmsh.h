#pragma once

#include "Writers/Elements/ElementMesh.h"

namespace kerf
{

/// Writes Gmsh's format 4.1, as text. Each material, boundary, sheet and contact between two
/// materials is an entity, and a physical group of its name. A material's group has the material's
/// number, if all of those are whole and positive.
void writeGmsh(const std::string& path, const ElementMesh& mesh, Progress& progress);

} // namespace kerf
