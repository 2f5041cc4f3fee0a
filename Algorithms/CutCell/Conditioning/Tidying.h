#pragma once

#include "CutCell/Conditioning/Edit.h"

// Removes what is too small to be of use, wherever that follows the geometry and keeps the limits.
namespace kerf::cutcell
{

/// Where a crease or a junction lies in a plane of the grid, the cutting keeps it a hair away, and
/// leaves slivers without thickness. This puts such points into the edges that they lie on, which
/// changes no shape, and so needs no gain.
void weldTouchingCorners(Edit& edit, Index cell, const CutCellOptions& options);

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
