#pragma once

#include "CutCell/Output/Census.h"
#include "CutCell/Output/Survey.h"

namespace kerf::cutcell
{

/// Describes the whole mesh in lines of text, and on the first rank warns of what it fails to show
/// or to keep. All ranks call it together. Throws InputError if there are more than
/// `options.maxCells`.
std::vector<std::string> summarise(const Census& census, const Survey& survey, const Domain& domain,
                                   const PatchTable& patches, const Frame& frame,
                                   const CutCellOptions& options, Team& team, Progress& progress);

} // namespace kerf::cutcell
