#pragma once

#include "Domain/Repair/Shells.h"

namespace kerf::shells
{

/// Adds a thin plate around each of the sheets that `isBaffle` marks. Returns their count of
/// facets.
std::size_t addPlates(const Fabric& fabric, const Sheets& sheets, const std::vector<bool>& isBaffle,
                      Material shell, std::int32_t firstPatch, LargeVector<Triangle>& triangles);

/// As a share of the surface's longest side.
inline constexpr double plateThickness = 1.0 / 400;

} // namespace kerf::shells
