#pragma once

#include "Core/Team.h"
#include "CutCell/Output/Coverage.h"

namespace kerf::cutcell
{

/// The worst of a solver's measures over some cells.
struct WorstQuality
{
  double nonOrthogonality = 0.0; ///< In degrees.
  double skewness = 0.0;
  double aspectRatio = 1.0;
  std::int64_t foldedFaces = 0; ///< Those with a tetrahedron that is inside out.

  void add(const WorstQuality& other);
};

/// What one rank has learnt of its own cells, besides what their drafts say.
struct Survey
{
  WorstQuality quality;
  std::vector<Passage> passages;
  std::vector<Vec3> unresolvedLeaves;    ///< Their centres.
  std::vector<std::int64_t> regionSizes; ///< Of the whole mesh.
  Coverage coverage;
  std::size_t droppedRegions = 0; ///< Those that hold none of KeepPoints.
};

/// The leaves of this rank's cells that do not keep the limits.
std::vector<Cube> failingLeavesOf(const JudgedMesh& mesh, const Partition& partition, int rank,
                                  Progress& progress);

/// All ranks call it together.
Survey surveyCells(const JudgedMesh& mesh, std::span<const Cube> unresolved,
                   const Partition& partition, Team& team, Progress& progress);

} // namespace kerf::cutcell
