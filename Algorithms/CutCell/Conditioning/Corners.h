#pragma once

#include "CutCell/Conditioning/Edit.h"
#include "CutCell/Cutting/Sounder.h"

namespace kerf::cutcell
{

/// Puts back a corner or a crease between planes that the cutting or a repair has bevelled.
///
/// The bevel is the faces at the cell that lie in none of the geometry's planes. The planes around
/// it meet in a point. Each face is pressed into the nearest plane. If that will not do, one of the
/// bevel's points moves to the corner, which lies in all the planes, and the rest is divided or
/// drawn into it. The result is kept only if the cells then pass, or can be mended without giving
/// anything up.
void restoreCorner(Edit& edit, Index cell, Sounder& sounder, const CutCellOptions& options);

} // namespace kerf::cutcell
