#pragma once

#include "Quality/FaceLinks.h"

#include <vector>

namespace kerf
{

/// Gives each side of a sheet its own copy of `sheetPoints`, as a solver with unknowns at the
/// points needs, and as a side that slides does. Cells keep a point in common as long as inner
/// faces at that point join them, so a free rim stays whole. Returns the original of each new
/// point.
std::vector<Id> separateSheetPoints(PolyhedralMesh& mesh, const FaceLinks& links,
                                    std::span<const Id> sheetPoints, Progress& progress);

} // namespace kerf
