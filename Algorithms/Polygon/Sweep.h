#pragma once

#include "Core/Progress.h"
#include "Polygon/Slabs.h"
#include "Polygon/SnapRounder.h"

namespace kerf::polygon
{

/// Nodes and labels the edges in a slab, in one exact sweep after Bentley and Ottmann, and passes
/// those that bound the result to a SnapRounder with the given `bend`.
SlabBoundary sweepSlab(const Slab& slab, std::span<const OperandRing> rings,
                       const Membership& membership, bool bend, Progress& progress);

} // namespace kerf::polygon
