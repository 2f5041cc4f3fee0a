#pragma once

#include "Core/Progress.h"
#include "Domain/Repair/Sight.h"

namespace kerf::shells
{

/// Cuts each facet along the lines where others cross it, or end within `tolerance` of it.
TriangleSoup cutAtContacts(const Fabric& fabric, double tolerance, Progress& progress);

/// Joins facets across the edges that no third facet touches. After `cutAtContacts`, each side of
/// such a sheet faces one room.
Sheets sheetsBetweenContacts(const Fabric& fabric, double tolerance, Progress& progress);

} // namespace kerf::shells
