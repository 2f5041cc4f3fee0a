#pragma once

#include "BlockGrid/Filling/Hierarchy.h"

namespace kerf
{

enum class GridSmoothing
{
  None,
  Optimal
};

/// The finest level that is worth filling with chords.
int levelToFill(const GridHierarchy& hierarchy);

/// Positions for the nodes of the finest level, found from coarse to fine. They have folds only
/// if the barrier method could not remove them.
Positions placeNodes(const GridHierarchy& hierarchy, GridSmoothing smoothing, Progress& progress);

} // namespace kerf
