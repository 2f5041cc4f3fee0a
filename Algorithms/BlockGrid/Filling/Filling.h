#pragma once

#include "BlockGrid/Filling/Level.h"
#include "BlockGrid/Topology/BlockLines.h"
#include "Core/Progress.h"

namespace kerf
{

struct FilledBlocks
{
  Positions positions;
  std::vector<BlockLine> splits; ///< The lines of the control step, as far as they removed folds.
};

/// The initial grid of the MOPS-2A method. Block borders are drawn straight, and the blocks are
/// filled with chords between known nodes. The control step then splits a block that has folds
/// through the nearest concave boundary node, and fills again. Folds may remain.
FilledBlocks fillBlocks(const GridLevel& level, Progress& progress);

/// Whether the walls of `level` neither cross nor make a corner that must fold.
/// A coarse level of a thin or winding domain may fail this.
bool hasSoundBoundary(const GridLevel& level);

} // namespace kerf
