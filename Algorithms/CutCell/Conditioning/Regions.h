#pragma once

#include "Core/Team.h"
#include "CutCell/Conditioning/JudgedMesh.h"
#include "CutCell/Octree/Partition.h"

namespace kerf::cutcell
{

/// The parts of a mesh that no face joins.
struct Regions
{
  Buffer<Index> ofCell;            ///< For this rank's own cells.
  std::vector<std::int64_t> sizes; ///< In cells, on all ranks together.
};

/// Whether an interface between two materials joins their cells. A face zone or a sliding pair
/// always does.
enum class Interfaces
{
  Join,
  Part
};

/// All ranks call it together, and get the same numbers for the regions.
Regions findRegions(const JudgedMesh& mesh, Interfaces interfaces, const Partition& partition,
                    Team& team, Progress& progress);

} // namespace kerf::cutcell
