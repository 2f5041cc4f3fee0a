#pragma once

#include "CutCell/Layers/Columns.h"

namespace kerf::cutcell
{

/// Raises the columns of `stacked` from their feet, and moves the core out of their way by a field
/// that fades over some cells. Small cells move most nearly as a whole. Points stay on the surfaces
/// that get no layers, and those where `isBare` holds stay put. `core` is the mesh without layers.
void makeRoom(const JudgedMesh& core, const Wall& wall, double cellsThick,
              const CutCellOptions& options, const std::function<bool(const Vec3&)>& isBare,
              PieceMesh& stacked, Progress& progress);

} // namespace kerf::cutcell
