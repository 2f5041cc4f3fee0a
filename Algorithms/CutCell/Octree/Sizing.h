#pragma once

#include "CutCell/Octree/Partition.h"
#include "CutCell/Patches.h"
#include "Domain/Features.h"
#include "Domain/NearTriangles.h"

#include <functional>
#include <vector>

namespace kerf::cutcell
{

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
        const PatchTable& patches);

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
  Detail detailHere(const Cube& cube);
  int levelWantedAround(const Cube& cube);
  bool comesWithin(double distance, const Box& cell, const Box& part);
  Material materialAt(const Box& box);
  double cellsOfLeaf(const Cube& cube, bool crossed);

  const Frame& m_frame;
  const CutCellOptions& m_options;
  const PatchTable& m_table;
  const Features* m_features;
  std::unique_ptr<Probe> m_probe;
  std::unique_ptr<Probe> m_farProbe; ///< For DistanceLevels, whose boxes do not nest in the others.
  std::optional<NearTriangles> m_sheets;
  bool m_isCrossed =
    false;                 ///< Whether a surface between materials passes through the node at hand.
  bool m_hasSheet = false; ///< Whether a sheet does.
  std::vector<std::int32_t> m_patches;
  Stencil m_stencil;
  Samples m_samples;
};

} // namespace kerf::cutcell
