#pragma once

#include "CutCell/Cutting/Caps.h"

// How well the caps of a leaf agree with the tangent planes that were found in it.
namespace kerf::cutcell
{

/// Whether two tangent planes differ, but by too little for a crease.
bool hasCurves(const Skin& skin, const CutCellOptions& options);

/// How far the caps stray from the tangent planes at their corners, in sizes of the leaf.
double strayOf(const Skin& skin, const Caps& caps);

/// A face within this share of a leaf of a plane lies in it.
inline constexpr double inPlane = 1e-5;

/// Whether that shows a crease or a corner that could not be placed. Where there are curves, the
/// caps must stray farther than a chord would.
bool isBevel(double stray, bool isCurved);

} // namespace kerf::cutcell
