#pragma once

#include "Writers/Named/NamedMesh.h"

namespace kerf
{

/// Writes the DISU package of a MODFLOW 6 model, with z upward. Beside x.disu it writes x.gnc,
/// with ghost nodes, x.faces.csv, with the faces of each patch, and x.cells.csv, with the material
/// of each node. `cellIds` are what that calls the cells.
void writeDisu(const std::string& path, const NamedMesh& mesh, std::span<const Id> cellIds,
               Progress& progress);

} // namespace kerf
