#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"
#include "CutCell/Octree/Partition.h"
#include "CutCell/Team.h"

namespace kerf::cutcell
{

/// The parts of a mesh that no face joins, whatever their materials.
struct Regions
{
  Buffer<Index> ofCell;            ///< For this rank's own cells.
  std::vector<std::int64_t> sizes; ///< In cells, on all ranks together.
};

/// All ranks call it together, and get the same numbers for the regions.
Regions findRegions(const JudgedMesh& mesh, const Partition& partition, Team& team,
                    Progress& progress);

} // namespace kerf::cutcell
