#pragma once

#include "Core/Team.h"
#include "CutCell/Octree/Octree.h"
#include "CutCell/Octree/Sizing.h"

#include <tbb/enumerable_thread_specific.h>

namespace kerf::cutcell
{

/// Plans the octree: all ranks walk its top alike, and share out the subtrees below.
class Refinement
{
public:
  /// Throws InputError, before much is built, if the mesh would be far beyond `options.maxCells`.
  Refinement(const Domain& domain, const Frame& frame, const CutCellOptions& options,
             const PatchTable& patches, Team& team, Progress& progress);

  [[nodiscard]] const Partition& partition() const { return m_partition; }

  /// The balanced octree of this rank's part, and of `halo` cells of any size around it.
  /// Farther away it stays coarse. Lists the leaves that are still too large for a thin part.
  Octree build(int halo, std::vector<Cube>& unresolved, Progress& progress);

private:
  void walkTop(Progress& progress);
  void refuseIfTooLarge(Progress& progress);
  void shareOut(Team& team, Progress& progress);
  std::vector<Wishes> walkBelow(std::size_t first, std::size_t stride, const Sizer::Filter& filter,
                                Progress& progress);

  const Frame& m_frame;
  const CutCellOptions& m_options;
  tbb::enumerable_thread_specific<Sizer> m_sizers;
  Wishes m_top;
  Partition m_partition;
};

} // namespace kerf::cutcell
