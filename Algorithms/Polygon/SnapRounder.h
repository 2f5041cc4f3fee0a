#pragma once

#include "Polygon/Segment.h"
#include "Polygon/SweepLine.h"

#include <optional>

namespace kerf::polygon
{

/// An edge of the result, which lies on its left.
struct Edge
{
  Index from;
  Index to;
};

/// Removes the pairs of opposite edges that rounding leaves of a sliver.
void cancelOpposites(Array<Edge>& edges);

/// The part of the result's boundary that ends within one vertical slab.
/// Ids below `entryCount` stand for vertices of earlier slabs: the anchors of the boundary segments
/// that enter this one, from the bottom up. The ids of `vertices` follow.
struct SlabBoundary
{
  Index entryCount = 0;
  Array<Point> vertices;
  Array<Edge> edges;
  Array<Index> exits; ///< The anchors of the boundary segments that leave, bottom up.
  bool roundedCrossing = false;
  bool bentEdge = false;
};

/// Puts the exact boundary on the lattice, one column at a time, by Hobby's snap rounding: the
/// pixel around each vertex is hot, and an edge is led through the centre of each hot pixel that it
/// meets. Edges may then coincide, but they never cross.
class SnapRounder
{
public:
  /// Without `bend`, an edge takes only the vertices that are exactly on it. That is sound only if
  /// no crossing needs rounding.
  SnapRounder(SweepLine<Segment>& line, bool bend)
    : m_line(line)
    , m_bend(bend)
  {
  }

  void reserve(std::size_t edgeCount)
  {
    m_boundary.vertices.reserve(edgeCount);
    m_boundary.edges.reserve(edgeCount);
  }

  /// Takes the labelled line at the left side of the slab.
  void enter();

  /// Precedes the events in the column `x`.
  void moveTo(std::int64_t x)
  {
    if (x != m_x)
    {
      closeColumn();
      m_x = x;
    }
  }

  /// Notes a slot that took part in an event, or was next to one.
  void touch(Index slot) { m_touched.push_back(slot); }

  /// Notes a segment that leaves the line.
  void retire(const Segment& segment)
  {
    if (segment.arrival != 0)
    {
      m_retired.push_back(segment);
    }
  }

  void noteVertex(std::int64_t y) { m_hot.push_back(y); }
  void noteCrossing(const Place& place, bool changesLabels);

  SlabBoundary leave();

private:
  /// The first and the last hot pixel on a segment's way through the column.
  struct Passage
  {
    Index first;
    Index last;
  };

  void closeColumn();
  void snapColumn();
  void snapTouched();
  [[nodiscard]] std::optional<Passage> passageOf(const Segment& segment);
  void arrive(const Segment& segment, Index pixel);
  void joinPixels();

  SweepLine<Segment>& m_line;
  bool m_bend;
  SlabBoundary m_boundary;

  std::int64_t m_x = 0;
  Index m_column = 0;
  Index m_firstVertex = 0;
  Index m_lastPixel = 0;
  Array<std::int64_t> m_hot;
  Array<std::int64_t> m_unordered;
  Array<Index> m_touched;
  Array<Segment> m_retired;
  Array<Edge> m_arrivals;
  Array<int> m_inflow; ///< For each hot pixel, the edges that lead in less those out.
};

} // namespace kerf::polygon
