#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"
#include "CutCell/Octree/Partition.h"
#include "CutCell/Team.h"

namespace kerf::cutcell
{

/// The share of each patch's area that has all its layers, in words.
struct Coverage
{
  std::string line;
  std::string warning; ///< Empty if no patch is below 90 %.
};

/// All ranks call it together.
Coverage coverageOf(const JudgedMesh& mesh, const Partition& partition, Team& team,
                    Progress& progress);

} // namespace kerf::cutcell
