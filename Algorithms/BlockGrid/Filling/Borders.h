#pragma once

#include "BlockGrid/Filling/Level.h"

namespace kerf
{

/// Slides the nodes of block borders and cuts along them, until no line that crosses bends more
/// there than at the nodes to either side, on average.
/// Thin layers keep their height, and nothing folds.
///
/// The energy does not see the borders. But they start at corners, where the boundary's spacing
/// often jumps, and a line that passes from one spacing to another has a kink.
void fairAcrossBorders(const GridLevel& level, Positions& positions);

} // namespace kerf
