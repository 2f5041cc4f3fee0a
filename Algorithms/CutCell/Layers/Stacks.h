#pragma once

#include "CutCell/Layers/Columns.h"

namespace kerf::cutcell
{

/// A copy of a mesh with a stack of prisms on each face of the wall. The cells of the core have the
/// tops of the columns in the place of their feet. Numbers the columns' points, which all still lie
/// at their feet. Where a column has fewer layers than the others of a face, the rest end in its
/// top.
PieceMesh insertStacks(const JudgedMesh& mesh, Wall& wall, Progress& progress);

} // namespace kerf::cutcell
