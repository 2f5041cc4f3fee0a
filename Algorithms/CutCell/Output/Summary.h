#pragma once

#include "CutCell/Output/Coverage.h"
#include "CutCell/Output/Drafts.h"
#include "CutCell/Team.h"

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
  std::vector<Cube> failingLeaves; ///< Of the cells that do not keep the limits.
  std::vector<Passage> passages;
  std::vector<Vec3> unresolvedLeaves;    ///< Their centres.
  std::vector<std::int64_t> regionSizes; ///< Of the whole mesh.
  Coverage coverage;
  std::size_t droppedRegions = 0; ///< Those that hold none of KeepPoints.
};

/// All ranks call it together.
Survey surveyCells(const JudgedMesh& mesh, std::span<const Cube> unresolved,
                   const Partition& partition, Team& team, Progress& progress);

/// Describes the whole mesh in lines of text, and on the first rank warns of what it fails to show
/// or to keep. All ranks call it together. Throws InputError if there are more than
/// `options.maxCells`.
std::vector<std::string> summarise(const Drafts& drafts, const Survey& survey, const Domain& domain,
                                   const PatchTable& patches, const Frame& frame,
                                   const CutCellOptions& options, Team& team, Progress& progress);

} // namespace kerf::cutcell
