#pragma once

#include "BlockGrid/Filling/Level.h"
#include "Core/Progress.h"

namespace kerf
{

/// The initial grid of the MOPS-2A method. Block borders are drawn straight, and the blocks are
/// filled with chords between known nodes. The control step then splits a block that has folds
/// through the nearest concave boundary node, and fills again. Folds may remain.
Positions fillBlocks(const GridLevel& level, Progress& progress);

/// Whether the walls of `level` neither cross nor make a corner that must fold.
/// A coarse level of a thin or winding domain may fail this.
bool hasSoundBoundary(const GridLevel& level);

} // namespace kerf
