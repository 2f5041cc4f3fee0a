#pragma once

#include "CutCell/Layers/Handles.h"

namespace kerf::cutcell
{

/// Raises the columns of `stacked` from their feet, and moves the core out of their way by a field
/// that fades over some cells. Small cells move most nearly as a whole.
void makeRoom(const Wall& wall, const Handles& handles, const Frame& frame, double cellsThick,
              PieceMesh& stacked, Progress& progress);

} // namespace kerf::cutcell
