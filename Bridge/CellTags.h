#pragma once

#include "Bridge/VtkPolyhedra.h"

// The field arrays BoundaryFaces and InterfaceFaces name faces by cell ids, which filters change.
// Tags find those cells again:
//
// - The cell array CellTag marks each cell that has a named face with a hash of its place.
// - The point array PointTag is a hash of each point's place.
// - A cell's key is a hash of its tag and of its points' tags, in the order of its faces. It stays
//   the same when the cell is renumbered, moved or sent to another rank. A filter that cuts the
//   cell, or reorders its faces, changes the key, and so cannot put a name on the wrong face.
// - The field array CellKeys holds the id and the key of each tagged cell, in rising order of ids.
namespace kerf
{

inline constexpr const char* boundaryFacesName = "BoundaryFaces";
inline constexpr const char* interfaceFacesName = "InterfaceFaces";
inline constexpr const char* cellTagName = "CellTag";
inline constexpr const char* pointTagName = "PointTag";
inline constexpr const char* cellKeysName = "CellKeys";

/// Adds the three arrays, or replaces them. Rows of cells that do not exist get no key.
void tagNamedCells(vtkUnstructuredGrid* grid);

/// Whether the points are doubles, and are where they were when they got their tags.
bool hasPointsAsTagged(vtkUnstructuredGrid* grid);

/// Computes the keys of a grid's cells. Threads may share one.
class CellKeyReader
{
public:
  explicit CellKeyReader(vtkUnstructuredGrid* grid);

  [[nodiscard]] bool hasTags() const { return m_cellTags != nullptr && m_pointTags != nullptr; }
  [[nodiscard]] bool isTagged(Id cell) const { return hasTags() && m_cellTags[cell] != 0; }

  /// For a tagged cell. A key is not negative, and a double holds it exactly.
  [[nodiscard]] Id keyOf(Id cell) const;

private:
  CellReader m_cells;
  Id m_pointCount;
  const int* m_cellTags;
  const unsigned char* m_pointTags;
};

} // namespace kerf
