#pragma once

#include "Writers/Elements/ElementMesh.h"

namespace kerf
{

/// Writes SU2's own format, with a marker for each boundary and each sheet.
///
/// SU2 knows materials only as the zones of a multizone mesh. With `splitsMaterials`, a mesh of
/// several is written as one, and each zone has a marker for each material that it touches.
void writeSu2(const std::string& path, const ElementMesh& mesh, bool splitsMaterials,
              Progress& progress);

} // namespace kerf
