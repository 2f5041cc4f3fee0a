#pragma once

#include "Writers/Foam/PolyMesh.h"

#include <optional>

class vtkUnstructuredGrid;

namespace kerf
{

struct NamedMesh
{
  PolyhedralMesh mesh;
  MeshNames names;
};

/// Collective. On rank 0, the 3D cells of all pieces of a grid, with their patches and materials.
std::optional<NamedMesh> gatherNamedMesh(vtkUnstructuredGrid* piece);

} // namespace kerf
