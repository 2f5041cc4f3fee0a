#pragma once

#include "Bridge/VtkPolyhedra.h"
#include "Quality/FaceLinks.h"

#include <memory>
#include <optional>

// The mesher knows which cell lies behind each face. That knowledge travels unseen with the arrays
// of its grid, through shallow copies, so the writers and Mesh Report need not match faces again.
namespace kerf
{

using SharedNeighbours = std::shared_ptr<Buffer<std::int32_t>>;

/// Notes that a tagged grid of hexahedra and polyhedra is sound, that its field arrays name all its
/// outer faces, and that these are its `FaceLinks::neighbours`. It replaces an earlier note.
void noteKnownFaces(vtkUnstructuredGrid* grid, SharedNeighbours neighbours);

/// A grid's cells and their links, which borrow its memory.
struct KnownFaces
{
  GridCells cells;
  FaceLinks links;
};

/// Nothing if the grid has no such note, or if its cells, its points or its named faces have
/// changed.
std::optional<KnownFaces> knownFacesOf(vtkUnstructuredGrid* grid, Progress& progress);

} // namespace kerf
