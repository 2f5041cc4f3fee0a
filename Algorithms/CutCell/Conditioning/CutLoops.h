#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

#include <vector>

// Where to divide a face or a cell that its centre cannot see whole. Neither gets a new point.
namespace kerf::cutcell
{

/// Up to `count` diagonals of a face, as pairs of points, the clearest first.
std::vector<std::array<Index, 2>> diagonalsOf(const JudgedMesh& mesh, Index face,
                                              std::size_t count);

/// Loops of a cell's points that start with one of its deepest re-entrant `edges`, and return close
/// to a plane through it: the one that halves its angle, or one to either side. None for a convex
/// cell.
std::vector<Indices> loopsThroughReentrantEdges(const JudgedMesh& mesh, Index cell,
                                                std::size_t edges);

} // namespace kerf::cutcell
