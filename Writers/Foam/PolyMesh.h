#pragma once

#include "Writers/Named/NamedMesh.h"

namespace kerf
{

/// A mesh as OpenFOAM stores it. Each face occurs once and points out of its owner. Inner faces
/// come first, sorted by owner and then by neighbour, and the patches follow.
struct PolyMesh
{
  using Label = std::int32_t;

  struct Patch
  {
    std::string name;
    std::string_view type;
    std::size_t firstFace;
    std::size_t faceCount;
    std::string group;
    std::string partner;
    int rankBeyond = -1;
  };
  struct Zone
  {
    std::string name;
    std::vector<Label> members;
    std::vector<std::uint8_t> flips; ///< Of faces: 1 for one that points against the zone.
  };

  int rank = 0;
  int rankCount = 0; ///< 0 for a whole mesh.
  std::size_t cellCount = 0;
  Buffer<Vec3> points;
  Buffer<Label> faceStarts;
  Buffer<Label> facePoints;
  Buffer<Label> owners;
  Buffer<Label> neighbours;
  std::vector<Patch> patches;
  std::vector<Zone> cellZones;
  std::vector<Zone> faceZones;
};

/// Numbers the cells for a small bandwidth, and makes the names legal.
/// Throws InputError if cyclic patches do not match, or if 32-bit labels are too small.
PolyMesh toPolyMesh(NamedMesh mesh, Progress& progress);

} // namespace kerf
