#pragma once

#include "Core/PolyhedralMesh.h"

#include <vtkType.h>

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

/// The same without a copy, for a grid whose cells are as `storeMesh` left them without
/// `findsCones`, and whose points are doubles.
GridCells borrowMesh(vtkUnstructuredGrid* grid);

/// When each array that holds the grid's cells was last changed.
std::vector<vtkMTimeType> timesOfCells(vtkUnstructuredGrid* grid);

/// Reads a grid's cells where they lie. Any number of threads may use it.
class CellReader
{
public:
  explicit CellReader(vtkUnstructuredGrid* grid);

  [[nodiscard]] int typeOf(Id cell) const { return m_types[cell]; }

  /// It may last only until this thread's next call.
  [[nodiscard]] std::span<const Id> pointsOf(Id cell) const;

  /// Of a polyhedron: its number of faces, and then each face's size and points.
  [[nodiscard]] const Id* facesOf(Id cell) const { return m_faces + m_faceOffsets[cell]; }

private:
  vtkUnstructuredGrid* m_grid;
  const unsigned char* m_types = nullptr;
  const Id* m_offsets = nullptr; ///< Null unless they have 64 bits.
  const Id* m_connectivity = nullptr;
  const Id* m_faceOffsets = nullptr;
  const Id* m_faces = nullptr;
};

} // namespace kerf
