#pragma once

#include "CutCell/Cutting/Caps.h"

// How well the caps of a leaf agree with the tangent planes that were found in it.
namespace kerf::cutcell
{

/// Whether two tangent planes differ, but by too little for a crease.
bool hasCurves(const Skin& skin, const CutCellOptions& options);

/// Whether a cap strays from the tangent planes at its corners, as where a crease or a corner could
/// not be placed. Where there are curves, it must stray farther than a chord would.
bool missesAPlane(const Skin& skin, const Caps& caps, bool isCurved);

} // namespace kerf::cutcell
