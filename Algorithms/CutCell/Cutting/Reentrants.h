#pragma once

#include "CutCell/Cutting/FaceContour.h"
#include "CutCell/Cutting/LeafSplit.h"

// A piece that wraps around a crease has its centre in front of one of its own faces, which no
// finite-volume solver accepts. Cut in two along the crease, it keeps the crease and is convex.
namespace kerf::cutcell
{

/// Splits each facet of a kept material at its most reflex point, by a line to a point of the rim.
void splitReflexFacets(Contours& contours, const CutCellOptions& options);

/// Cuts each part that wraps around a crease in two, along the edges of its facets.
/// The second half gets a new region of the skin.
void splitReentrantParts(Skin& skin, LeafSplit& split, const CutCellOptions& options);

} // namespace kerf::cutcell
