#pragma once

#include "Core/PolyhedralMesh.h"

#include <cstdint>
#include <string>
#include <vector>

namespace kerf
{

/// The boundary of a mesh and its interfaces. A face points out of `material`.
struct SurfaceFaces
{
  Buffer<Vec3> points;
  Buffer<Id> offsets;
  Buffer<Id> corners;
  Buffer<std::int32_t> material;
  Buffer<std::int32_t> neighbourMaterial; ///< -1 beyond the box.
  Buffer<std::int32_t> patch;
};

/// One rank's part of a mesh. Materials are given by their ids in the domain's legend.
struct CutCellMesh
{
  PolyhedralMesh cells;
  bool isDecomposed = false; ///< Whether its polyhedra are tetrahedra and pyramids, in VTK's order.
  Buffer<std::int32_t> material;
  Buffer<std::int32_t> level;
  Buffer<std::uint8_t> isCut;
  Buffer<double> volume;
  Buffer<double> volumeFraction;

  /// For each face on the boundary of the whole mesh: its cell, its place in that, and its patch.
  Buffer<Id> boundaryFaces;
  SurfaceFaces surface;
  std::vector<std::string> patchNames;

  bool isDistributed = false; ///< Whether there are several ranks, and so the arrays below.
  Buffer<Id> globalPointIds;
  Buffer<Id> globalCellIds;
  Buffer<std::uint8_t> isGhostPoint; ///< Whether another rank owns it.
  Buffer<std::uint8_t> isGhostCell;
};

} // namespace kerf
