#pragma once

#include "Polygon/Lattice.h"
#include "Polygon/Rules.h"

namespace kerf::polygon
{

/// An edge of the operands, or several that coincide, directed as the sweep meets it.
struct Segment
{
  Point from = {0, 0};
  Point to = {0, 0};
  Winding step = {};  ///< The winding above it, less that below.
  Winding above = {}; ///< A vertical segment has "above" on its left.

  Index anchor = noIndex; ///< The last vertex of the result that it passed.
  Index crossing = 0;     ///< The ticket of its crossing with the next segment up; 0 for none.
  Index snappedAt = 0;    ///< The number of the last column in which it was snapped.
  bool insideAbove = false;
  std::int8_t label = 0;   ///< 1 if the result is just above it, -1 if just below, 0 otherwise.
  std::int8_t arrival = 0; ///< The label with which it entered the current column.

  /// False for the rim and for unused slots of a sweep line.
  [[nodiscard]] bool exists() const { return step != Winding{}; }
};

/// The segment of a ring's edge, where `step` is the winding on its left less that on its right.
inline Segment segmentOf(Point from, Point to, Winding step)
{
  return from < to ? Segment{from, to, step} : Segment{to, from, -step};
}

/// A rational coordinate, known just well enough to round it and to compare it with the lattice.
class Coordinate
{
public:
  /// `side` is the sign of the true value less `nearest`.
  explicit Coordinate(std::int64_t nearest, int side = 0)
    : m_code(4 * nearest + side + 1)
  {
  }

  /// Halves round up.
  [[nodiscard]] std::int64_t nearest() const { return m_code >> 2; }
  [[nodiscard]] bool isExact() const { return (m_code & 3) == 1; }

  friend bool operator==(Coordinate, Coordinate) = default;
  friend bool operator<(Coordinate a, Coordinate b) { return a.m_code < b.m_code; }

private:
  std::int64_t m_code;
};

/// Where an event of the sweep happens.
struct Place
{
  Coordinate x;
  Coordinate y;

  friend bool operator<(Place a, Place b) { return a.x != b.x ? a.x < b.x : a.y < b.y; }
};

inline bool isBelow(const Segment& segment, Point point)
{
  return turn(segment.from, segment.to, point) > 0;
}

inline bool isAbove(const Segment& segment, Point point)
{
  return turn(segment.from, segment.to, point) < 0;
}

/// Whether two neighbours on the sweep line change places before either ends.
inline bool willCross(const Segment& lower, const Segment& upper)
{
  return std::max(lower.from.y, lower.to.y) > std::min(upper.from.y, upper.to.y) &&
         (lower.to < upper.to ? isBelow(upper, lower.to) : isAbove(lower, upper.to));
}

/// Where they do so.
Place crossingOf(const Segment& lower, const Segment& upper);

/// Where the unit square around `centre` is: 1 above the segment, -1 below, 0 on it. The square
/// holds the points that round to its centre. The segment must reach the square's column.
inline int sideOfPixel(const Segment& segment, Point centre)
{
  const std::int64_t low = std::min(segment.from.y, segment.to.y);
  const std::int64_t high = std::max(segment.from.y, segment.to.y);
  if (centre.y < low || centre.y > high)
  {
    return centre.y < low ? -1 : 1;
  }
  const Point way = segment.to - segment.from;
  const Wide height = 2 * cross(way, centre - segment.from);
  const std::int64_t reach = way.x + (high - low);
  // Of the four corners, only the lower left one belongs to the square.
  return height >= reach + (way.y < 0 ? 1 : 0) ? 1 : (height <= -reach ? -1 : 0);
}

} // namespace kerf::polygon
