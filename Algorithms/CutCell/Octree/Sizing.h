#pragma once

#include "CutCell/Octree/Partition.h"

#include <functional>
#include <vector>

namespace kerf::cutcell
{

/// The level that the boundary cells of each patch get. Throws InputError for an unknown name.
std::vector<int> levelsOfPatches(const Legend& legend, const CutCellOptions& options);

/// What a walk down the octree found.
struct Wishes
{
  std::vector<Cube> splits;
  std::vector<Cube> unresolved; ///< Thin, but at the deepest level allowed.
  std::vector<Cube> deferred;   ///< Reached at the depth where the walk was told to stop.
  std::vector<Load> loads;      ///< Of the leaves no deeper than that.
  double cells = 0.0;           ///< An estimate, for all the leaves found.
};

/// One thread's decisions on which nodes the geometry and the settings want split.
/// Each depends on the node alone, so it does not matter who walks where.
class Sizer
{
public:
  using Filter = std::function<bool(const Cube&)>;

  Sizer(const Domain& domain, const Frame& frame, const CutCellOptions& options,
        const std::vector<int>& patchLevels);

  /// Decides on one node, and defers its children.
  void step(const Cube& cube, Wishes& wishes);

  /// Decides on a node and on all below it that pass `filter`.
  void walk(const Cube& cube, const Filter& filter, Wishes& wishes);

private:
  struct Verdict
  {
    bool split = false;
    bool lookDeeper = false;
  };

  template <typename Descend>
  void visit(const Cube& cube, Wishes& wishes, const Descend& descend);
  Verdict judgeCrossed(const Cube& cube, Wishes& wishes);
  int boundaryLevelHere();
  double cellsOfLeaf(const Cube& cube, bool crossed);

  const Frame& m_frame;
  const CutCellOptions& m_options;
  const std::vector<int>& m_patchLevels;
  std::unique_ptr<Probe> m_probe;
  std::vector<std::int32_t> m_patches;
  Stencil m_stencil;
  Samples m_samples;
};

} // namespace kerf::cutcell
