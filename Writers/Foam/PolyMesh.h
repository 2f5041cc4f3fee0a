#pragma once

#include "Core/PolyhedralMesh.h"
#include "Core/Progress.h"

#include <string>
#include <vector>

namespace kerf
{

struct NamedFace
{
  Id cell;
  Id face;  ///< In the order of PolyhedralMesh::forEachFace.
  Id patch; ///< An index into MeshNames::patchNames.
};

/// The patches and zones of a mesh. Either may be absent.
struct MeshNames
{
  std::vector<NamedFace> boundaryFaces; ///< Used only if they are exactly the mesh's boundary.
  std::vector<std::string> patchNames;
  std::vector<std::int32_t> zoneOfCell;
  std::vector<std::string> zoneNames;
};

/// A mesh as OpenFOAM stores it. Each face occurs once and points out of its owner. Inner faces
/// come first, sorted by owner and then by neighbour, and the patches follow.
struct PolyMesh
{
  using Label = std::int32_t;

  struct Patch
  {
    std::string name;
    bool isWall;
    std::size_t firstFace;
    std::size_t faceCount;
  };
  struct Zone
  {
    std::string name;
    std::vector<Label> cells;
  };

  std::size_t cellCount = 0;
  std::vector<Vec3> points;
  std::vector<Label> faceStarts = {0};
  std::vector<Label> facePoints;
  std::vector<Label> owners;
  std::vector<Label> neighbours;
  std::vector<Patch> patches;
  std::vector<Zone> zones;
};

/// Numbers the cells for a small bandwidth, drops unused points, and makes the names legal.
/// Throws InputError if the cells are open, overlap, or are too many for 32-bit labels.
PolyMesh toPolyMesh(PolyhedralMesh mesh, const MeshNames& names, Progress& progress);

} // namespace kerf
