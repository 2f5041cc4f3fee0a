#pragma once

#include "Core/Buffer.h"
#include "Core/Geometry.h"

#include <array>
#include <cstdint>
#include <span>

namespace kerf
{

/// The type of ids in a finished mesh. It is vtkIdType's, so that VTK can take the arrays over.
using Id = long long;

/// The faces of a hexahedron, facing outward, with its corners in VTK's order.
inline constexpr std::array<std::array<int, 4>, 6> hexahedronFaces = {
  {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}}};

/// Hexahedra and polyhedra, laid out as in a vtkUnstructuredGrid.
struct PolyhedralMesh
{
  Buffer<Vec3> points;
  Buffer<Id> offsets;      ///< Where each cell starts in `connectivity`, and where the last ends.
  Buffer<Id> connectivity; ///< The distinct points of each cell.
  Buffer<Id> faceOffsets;  ///< Where each cell starts in `faces`, or -1 for a hexahedron.
  Buffer<Id> faces; ///< For each polyhedron its face count, then each face's size and points.

  [[nodiscard]] std::size_t cellCount() const { return faceOffsets.size(); }

  /// Calls `visit(std::span<const Id>)` on each face of a cell. Faces point outward.
  template <typename Visit>
  void forEachFace(std::size_t cell, const Visit& visit) const
  {
    if (faceOffsets[cell] < 0)
    {
      const Id* corners = connectivity.data() + offsets[cell];
      for (const auto& [a, b, c, d] : hexahedronFaces)
      {
        const std::array<Id, 4> face = {corners[a], corners[b], corners[c], corners[d]};
        visit(std::span<const Id>(face));
      }
      return;
    }
    const Id* at = faces.data() + faceOffsets[cell];
    for (Id left = *at++; left > 0; --left, at += *at + 1)
    {
      visit(std::span<const Id>(at + 1, *at));
    }
  }
};

} // namespace kerf
