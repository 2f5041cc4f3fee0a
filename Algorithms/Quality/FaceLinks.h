#pragma once

#include "Core/PolyhedralMesh.h"
#include "Core/Progress.h"

namespace kerf
{

/// The cell behind each face of each cell. Two cells share a face if they run through the same
/// points in opposite directions.
struct FaceLinks
{
  static constexpr std::int32_t boundary = -1;

  Buffer<Id> firstFace;            ///< Where each cell starts in `neighbours`, and the last ends.
  Buffer<std::int32_t> neighbours; ///< In the order of PolyhedralMesh::forEachFace.
  std::size_t facesUsedTwiceOneWay = 0;

  [[nodiscard]] std::span<const std::int32_t> neighboursOf(std::size_t cell) const
  {
    return {neighbours.data() + firstFace[cell], neighbours.data() + firstFace[cell + 1]};
  }
};

/// What `FaceLinks::firstFace` holds.
Buffer<Id> firstFacesOf(const PolyhedralMesh& mesh, Progress& progress);

/// Matches faces in linear time. Throws InputError for a mesh of 2^31 cells or more.
FaceLinks linkFaces(const PolyhedralMesh& mesh, Progress& progress);

/// Calls `visit(face, neighbour)` on each face of a cell.
template <typename Visit>
void forEachLinkedFace(const PolyhedralMesh& mesh, const FaceLinks& links, std::size_t cell,
                       const Visit& visit)
{
  const std::int32_t* neighbour = links.neighboursOf(cell).data();
  mesh.forEachFace(cell, [&](std::span<const Id> face) { visit(face, *neighbour++); });
}

} // namespace kerf
