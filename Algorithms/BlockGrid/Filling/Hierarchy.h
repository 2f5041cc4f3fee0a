#pragma once

#include "BlockGrid/Filling/Level.h"
#include "Core/Progress.h"

namespace kerf
{

/// A node as a weighted sum of the nodes of the next coarser level. Unused weights are 0.
struct Parents
{
  std::array<int, 4> nodes{};
  std::array<double, 4> weights{};
};

/// The full grid and ever coarser ones, each without every other line of the one before.
struct GridHierarchy
{
  std::vector<GridLevel> levels;             ///< The finest first.
  std::vector<std::vector<Parents>> parents; ///< By node, for all levels but the last.
};

/// Lines through corners, the ends of cuts and sharp bends of the boundary stay on all levels.
GridHierarchy buildHierarchy(const BlockLayout& layout, TargetSpacing spacing, Progress& progress);

/// Positions for `level`, from those of the next coarser one. Where a new boundary node lies off
/// the coarse edge, the nodes near it follow, so a thin layer at a curved wall does not fold.
Positions refinePositions(const GridHierarchy& hierarchy, int level, const Positions& coarse);

} // namespace kerf
