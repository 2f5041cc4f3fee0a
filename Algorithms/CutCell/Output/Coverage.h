#pragma once

#include "Core/Team.h"
#include "CutCell/Conditioning/JudgedMesh.h"
#include "CutCell/Octree/Partition.h"
#include "CutCell/Output/PatchReport.h"

namespace kerf::cutcell
{

/// Areas of the walls, on all ranks, by the source of their patch.
struct Coverage
{
  std::vector<double> wanted;  ///< That which is to have layers.
  std::vector<double> covered; ///< That which has all of them.
  std::vector<double> thinned; ///< Of that, where the first is under half as high as was asked.
};

/// All ranks call it together.
Coverage coverageOf(const JudgedMesh& mesh, const Partition& partition, Team& team,
                    Progress& progress);

/// Gives each patch's share. It warns of those below 90 %, and if a tenth of the wall is thinned.
PatchReport reportCoverage(const Coverage& coverage, const PatchTable& table);

} // namespace kerf::cutcell
