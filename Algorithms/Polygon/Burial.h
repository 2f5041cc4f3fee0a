#pragma once

#include "Polygon/Lists.h"

namespace kerf::polygon
{

/// Replaces the rings that lie deep within the union of a heap by a few rectangles, which leaves
/// the union just as it is, and spares the sweep their crossings. No ring may wind backward
/// anywhere. Rings that overlap little are left alone.
void replaceBuriedRings(Rings& rings);

} // namespace kerf::polygon
