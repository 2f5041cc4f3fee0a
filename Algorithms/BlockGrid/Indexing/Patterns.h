#pragma once

#include "BlockGrid/Indexing/OutlineMesh.h"

namespace kerf
{

/// Indexed curves for regions that corners alone do not suit. Each gives none where it does not
/// apply.
using IndexedCurves = std::vector<BoundaryCurve>;

/// An O grid, for a region between a smooth shell and one hole.
IndexedCurves ringPattern(const OutlineMesh& mesh, double cellSize);

/// `curves` inside a collar of cells, if their shell is smooth. Its corners, whose cells would be
/// nearly flat, become inner nodes at which three cells meet.
IndexedCurves withCollar(IndexedCurves curves, double cellSize);

/// A block at each marked corner, all around one inner node, for a region without holes whose
/// corners are convex but not four.
IndexedCurves starPattern(const OutlineMesh& mesh, double cellSize);

/// Three blocks in each triangle of the region, which fits any outline.
IndexedCurves trianglePattern(const OutlineRegion& region, double cells);

} // namespace kerf
