#pragma once

#include "Writers/Named/NamedMesh.h"

class vtkDataObject;
class vtkTable;
class vtkUnstructuredGrid;

// Carries the names of faces from the field arrays of a grid's pieces to the cells of the whole.
// Between the two, they are rows of a table, which know a cell by its key in Bridge/CellTags.h.
namespace kerf
{

/// Appends a piece's named faces to `table`. If the piece has no tags for them, it gets new ones,
/// which are right only if its cells are still those that were named. Returns whether it had tags.
bool listFaceNames(vtkUnstructuredGrid* piece, vtkTable* table);

/// Sets the faces of `names` to those that `table` lists for `cells`, which are ids in `grid`.
/// Returns how many of the cells had named faces, but are no longer as they were.
std::size_t findFaceNames(vtkTable* table, vtkUnstructuredGrid* grid, const std::vector<Id>& cells,
                          MeshNames& names, Progress& progress);

/// The patches and the named faces of a grid whose cells are known to be those that were named.
MeshNames namesByCellIds(vtkUnstructuredGrid* grid, Progress& progress);

/// Reads PatchNames, PatchTypes, PatchGroups and PatchPartners. Without types, the sides of the
/// mesher's box are plain patches, and the others walls. Throws InputError for a faulty array.
std::vector<MeshPatch> patchesOf(vtkDataObject* grid);

} // namespace kerf
