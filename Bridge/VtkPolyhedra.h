#pragma once

#include "Core/PolyhedralMesh.h"

#include <vector>

class vtkUnstructuredGrid;

// VTK's storage of polyhedra changes between versions. Only these functions touch it.
namespace kerf
{

/// Hands the mesh's arrays to `grid`, without a copy. With `findsCones`, polyhedra with the counts
/// of a tetrahedron or a pyramid become such cells, so their points must be in VTK's order.
void storeMesh(PolyhedralMesh mesh, vtkUnstructuredGrid* grid, bool findsCones = false);

struct GridCells
{
  PolyhedralMesh mesh;       ///< It has all points of the grid, with their ids.
  std::vector<Id> gridIds;   ///< For each cell, its id in the grid.
  std::size_t flatCells = 0; ///< How many vertices, lines and polygons were left out.
};

/// Copies the 3D cells of any grid, but for ghosts. Faces keep VTK's order, and curved cells keep
/// their corners alone. Throws InputError if a cell names a point that does not exist.
GridCells loadMesh(vtkUnstructuredGrid* grid);

} // namespace kerf
