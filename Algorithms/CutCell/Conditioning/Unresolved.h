#pragma once

#include "CutCell/Cutting/PieceMesh.h"

namespace kerf::cutcell
{

/// Marks the pieces in these cubes, and in the leaves at the mesh's passages, as unresolved.
/// The pieces must still be in the order of their leaves.
void markUnresolved(std::span<const Cube> cubes, const Frame& frame, PieceMesh& mesh);

} // namespace kerf::cutcell
