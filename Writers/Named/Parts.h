#pragma once

#include "Core/Team.h"
#include "Writers/Named/NamedMesh.h"

namespace kerf
{

/// As `nameMesh`, for one rank's part of a mesh, which may be empty. All ranks call it together.
///
/// The faces toward each other rank become a patch, after the others. They are matched by the exact
/// places of their corners, and only those on the seams are exchanged. Every part gets the same
/// zones. Throws InputError if parts overlap, differ in their patches, or have periodic sides.
NamedMesh namePartOfMesh(PolyhedralMesh cells, MeshNames names, Team& team, Progress& progress);

/// Of a face between two ranks: the corner at which both start it, and a key that orders it alike.
struct SeamKey
{
  int firstCorner;
  std::uint64_t key;
  bool runsForward; ///< It does on just one of its two sides.
};
SeamKey seamKeyOf(const PolyhedralMesh& mesh, const NamedFace& face);

} // namespace kerf
