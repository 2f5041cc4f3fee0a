#pragma once

#include "CutCell/Conditioning/Edit.h"

// Removes what is too small to be of use, wherever that follows the geometry and keeps the limits.
namespace kerf::cutcell
{

/// Whether `collapseShortEdges` has anything to try.
bool hasShortEdge(const JudgedMesh& mesh, Index cell);

/// Collapses a cell's edges that are a small share of its leaf.
void collapseShortEdges(Edit& edit, Index cell, const CutCellOptions& options);

/// The warp for creases, junctions and thin parts, with a judge: if a cell fails, collapses its
/// edges as far as the warp reaches. That seldom cures it, but leaves it simple enough to be cured.
void warpFailingCell(Edit& edit, Index cell, const CutCellOptions& options);

/// Merges a cell below MinVolumeFraction with a neighbour of its material.
void mergeIfSmall(Edit& edit, Index cell, const CutCellOptions& options);

} // namespace kerf::cutcell
