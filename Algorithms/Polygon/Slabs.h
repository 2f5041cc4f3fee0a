#pragma once

#include "Polygon/Lists.h"
#include "Polygon/Segment.h"

#include <limits>

namespace kerf::polygon
{

/// A ring of either operand.
struct OperandRing
{
  std::span<const Point> points;
  Winding step; ///< The winding on its left less that on its right.
};

/// A point, and where it is in its ring.
struct RingVertex
{
  Point point;
  Index ring;
  Index position;
};

/// The columns from `left` up to but not including `right`, which can be swept on their own.
struct Slab
{
  /// Consecutive points of one ring.
  struct Run
  {
    Index ring;
    Index begin;
    Index end;
  };

  std::int64_t left = std::numeric_limits<std::int64_t>::min();
  std::int64_t right = std::numeric_limits<std::int64_t>::max();
  Array<Run> runs;
  Array<Segment> entering;
};

/// Cuts the plane into slabs with about equally many points; fewer where long edges would enter
/// many of them. The cuts depend on the rings alone.
Array<Slab> cutIntoSlabs(std::span<const OperandRing> rings);

/// The slab's points, in the order of the sweep.
Array<RingVertex> sortedVertices(const Slab& slab, std::span<const OperandRing> rings);

/// The entering segments from the bottom up, as they are just left of the slab's first pixels.
/// Each list holds those on one line.
Lists<Segment> sortedEntries(const Slab& slab);

} // namespace kerf::polygon
