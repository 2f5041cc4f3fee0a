#pragma once

#include "Core/Progress.h"
#include "CutCell/Cutting/PieceMesh.h"
#include "CutCell/Options.h"
#include "Domain/Features.h"

namespace kerf::cutcell
{

/// Splits the cells that a sheet passes through along it, and then those at the rim of a sheet or
/// at the border of a patch along a surface that stands upright on that line. So creases, rims and
/// junctions of sheets need no cases of their own. A cell is always split from side to side: which
/// of the new faces are sheets is for `markSheets` to say.
///
/// A cell that a sheet passes through and that cannot be split is marked as reshaped.
/// Returns the cells near a sheet.
std::vector<Index> imprintFeatures(const Features& features, const Frame& frame,
                                   const CutCellOptions& options, PieceMesh& mesh,
                                   Progress& progress);

} // namespace kerf::cutcell
