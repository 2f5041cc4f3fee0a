#pragma once

#include "Core/Progress.h"
#include "Domain/Repair/Sight.h"

namespace kerf::shells
{

/// What a sheet is to a solid.
struct SheetRole
{
  std::int32_t shell;
  int sign;     ///< 1 or -1 to make the sheets of a shell face alike. 0 for a fin or an inner wall.
  bool seesSky; ///< Known only of the sheets that end at junctions.
};

/// Gathers sheets into `shellCount` shells. A sheet is one by itself unless it ends at edges where
/// three or more facets meet. Of those that do, the ones that see the sky from one side are the
/// skin, and the others count if they help to close it.
std::vector<SheetRole> resolveJunctions(const Fabric& fabric, const Sheets& sheets,
                                        std::int32_t& shellCount, Progress& progress);

} // namespace kerf::shells
