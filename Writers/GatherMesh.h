#pragma once

#include "Core/Team.h"
#include "Writers/Named/NamedMesh.h"

#include <functional>

class vtkDataObject;
class vtkUnstructuredGrid;

namespace kerf
{

/// A named mesh, and the grid whose arrays belong to it.
struct GatheredMesh
{
  NamedMesh mesh;
  vtkUnstructuredGrid* grid;
  std::vector<Id> gridIds; ///< For each cell, its id in the grid.
};

enum class PlaneMeshes
{
  Refused,
  Accepted ///< A grid without 3D cells gives its polygons, as prisms between `empty` sides.
};

/// Collective. On rank 0, calls `write` on the 3D cells of all pieces of an unstructured grid, or
/// of blocks that are parts of one. The other ranks wait for it, and share in its errors.
void writeNamedMesh(vtkDataObject* input, PlaneMeshes planes, Progress& progress,
                    const std::function<void(GatheredMesh)>& write);

/// Collective. Calls `write` on every rank, with that rank's own cells. No mesh is gathered.
void writeNamedParts(vtkDataObject* input, Progress& progress,
                     const std::function<void(NamedMesh, Team&)>& write);

} // namespace kerf
