// Each segment is cut against a tree of the clip's edges. Crossings are counted as if the lines
// were moved by a tiny step, which leaves no special case. The parts that run along an edge are
// found apart from that, and laid over the result.
#include "Polygon/LineClipping.h"

#include "Core/Parallel.h"
#include "Polygon/EdgeTree.h"
#include "Polygon/Operands.h"
#include "Polygon/Segment.h"

#include <map>

namespace kerf::polygon
{
namespace
{

/// Rounding to the lattice can move a point and an edge through it this many steps apart.
constexpr double stepsAlongEdge = 1.5;

/// An edge of a cell.
struct LineSegment
{
  const Cell* cell;
  Id from;
  Id to;
  LatticeEdge line;
};

/// A part of a segment that is kept.
struct KeptPart
{
  Index segment;
  LatticeEdge line;
};

Array<LineSegment> segmentsOf(std::span<const Cell> cells, const Plane& plane)
{
  Array<LineSegment> segments;
  for (const Cell& cell : cells)
  {
    const std::span<const Id> ids = cell.pointIds();
    const auto project = [&](Id id) { return plane.project(cell.block->points[id]); };
    for (std::size_t k = 0; k + (cell.isFace() ? 0 : 1) < ids.size(); ++k)
    {
      const Id to = ids[(k + 1) % ids.size()];
      if (const LatticeEdge line = {project(ids[k]), project(to)}; line.from != line.to)
      {
        segments.push_back({&cell, ids[k], to, line});
      }
    }
  }
  return segments;
}

/// Follows segments one after another, and knows on which side of the clip it is.
class SegmentCutter
{
public:
  SegmentCutter(const EdgeTree& clip, bool keepInside, Point start)
    : m_clip(clip)
    , m_keepInside(keepInside)
    , m_at(start)
    , m_isInside(clip.encloses(start))
  {
  }

  void cut(Index segment, const LatticeEdge& line, std::vector<KeptPart>& kept)
  {
    m_isInside ^= m_at != line.from && m_clip.separates({m_at, line.from});
    m_at = line.to;
    findEvents(line);
    int edgesAlong = 0;
    Event last = {0, line.from};
    for (const Event& event : m_events)
    {
      if (event.along > last.along)
      {
        if ((m_isInside || edgesAlong > 0) == m_keepInside)
        {
          const bool goesOn =
            !kept.empty() && kept.back().segment == segment && kept.back().line.to == last.point;
          (goesOn ? kept.back() : kept.emplace_back(KeptPart{segment, {last.point, last.point}}))
            .line.to = event.point;
        }
        last = event;
      }
      m_isInside ^= event.crosses;
      edgesAlong += event.joinsEdge;
    }
  }

private:
  struct Event
  {
    Wide along;
    Point point;
    bool crosses = false;
    int joinsEdge = 0; ///< 1 where the segment starts to run along an edge, and -1 where it stops.
  };

  /// A point that rounding has put at or beyond an end of the line is that end.
  static Event eventAt(const LatticeEdge& line, Point point)
  {
    const Point way = line.to - line.from;
    const Wide along = dot(point - line.from, way);
    return along <= 0               ? Event{0, line.from}
           : along >= dot(way, way) ? Event{dot(way, way), line.to}
                                    : Event{along, point};
  }

  static Point crossingPoint(const LatticeEdge& a, const LatticeEdge& b)
  {
    const Segment first = {a.from, a.to};
    const Segment second = {b.from, b.to};
    const Place place = cross(b.to - b.from, a.to - a.from) > 0 ? crossingOf(first, second)
                                                                : crossingOf(second, first);
    return {place.x.nearest(), place.y.nearest()};
  }

  void noteOverlap(const LatticeEdge& line, const LatticeEdge& edge)
  {
    Event first = eventAt(line, edge.from);
    Event second = eventAt(line, edge.to);
    if (first.along > second.along)
    {
      std::swap(first, second);
    }
    const auto isOnBoth = [&](const Event& event)
    {
      return line.isBeside(event.point, stepsAlongEdge) &&
             edge.isBeside(event.point, stepsAlongEdge);
    };
    if (first.along < second.along && isOnBoth(first) && isOnBoth(second))
    {
      m_events.emplace_back(first).joinsEdge = 1;
      m_events.emplace_back(second).joinsEdge = -1;
    }
  }

  void findEvents(const LatticeEdge& line)
  {
    m_events.assign(1, eventAt(line, line.to));
    m_clip.forEachNear(line,
                       [&](Index k)
                       {
                         if (m_clip[k].isCrossedBy(line))
                         {
                           m_events.push_back(eventAt(line, crossingPoint(line, m_clip[k])));
                           m_events.back().crosses = true;
                         }
                         noteOverlap(line, m_clip[k]);
                       });
    std::ranges::sort(m_events, {}, &Event::along);
  }

  const EdgeTree& m_clip;
  bool m_keepInside;
  Point m_at;
  bool m_isInside;
  std::vector<Event> m_events;
};

Array<KeptPart> keptParts(std::span<const LineSegment> segments, const EdgeTree& clip,
                          bool keepInside, Progress& progress)
{
  constexpr std::size_t grain = 1024;
  std::vector<std::vector<KeptPart>> byBlock(segments.size() / grain + 1);
  forEachBlock(segments.size(), grain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 SegmentCutter cutter(clip, keepInside, segments[begin].line.from);
                 for (std::size_t k = begin; k < end; ++k)
                 {
                   cutter.cut(static_cast<Index>(k), segments[k].line, byBlock[begin / grain]);
                 }
               });
  Array<KeptPart> kept;
  for (const std::vector<KeptPart>& part : byBlock)
  {
    kept.insert(kept.end(), part.begin(), part.end());
  }
  return kept;
}

/// Joins parts into polylines.
class PolylineBuilder
{
public:
  PolylineBuilder(std::span<const LineSegment> segments, const Plane& plane)
    : m_segments(segments)
    , m_plane(plane)
  {
  }

  /// Takes all the parts of one cell.
  void addCell(std::span<KeptPart> parts)
  {
    // A closed line is not cut at its start.
    if (follows(parts.back(), parts.front()))
    {
      const auto gap = std::ranges::adjacent_find(parts, [&](const KeptPart& a, const KeptPart& b)
                                                  { return !follows(a, b); });
      std::rotate(parts.begin(), gap == parts.end() ? gap : gap + 1, parts.end());
    }
    for (std::size_t k = 0; k < parts.size(); ++k)
    {
      const LineSegment& segment = m_segments[parts[k].segment];
      if (k == 0 || !follows(parts[k - 1], parts[k]))
      {
        m_offsets.push_back(std::ssize(m_connectivity));
        m_features.push_back(static_cast<int>(segment.cell->feature()));
        m_connectivity.push_back(pointOn(segment, parts[k].line.from));
      }
      m_connectivity.push_back(pointOn(segment, parts[k].line.to));
    }
  }

  ClippedLines finish()
  {
    m_offsets.push_back(std::ssize(m_connectivity));
    return {Buffer<Vec3>(m_points), Buffer<Id>(m_offsets), Buffer<Id>(m_connectivity),
            Buffer<int>(m_features), std::move(m_origins)};
  }

private:
  [[nodiscard]] bool follows(const KeptPart& first, const KeptPart& second) const
  {
    const auto startsCell = [&](Index k)
    { return k == 0 || m_segments[k - 1].cell != m_segments[k].cell; };
    const Index next = first.segment + 1;
    const bool endsCell = next == m_segments.size() || startsCell(next);
    return first.line.to == m_segments[first.segment].line.to &&
           second.line.from == m_segments[second.segment].line.from &&
           first.line.to == second.line.from &&
           (endsCell ? startsCell(second.segment) : second.segment == next);
  }

  Id addPoint(const Vec3& position, const EdgePoint& origin)
  {
    m_points.push_back(position);
    m_origins.push_back({{origin}, 0.0, PointOrigin::OnEdge});
    return std::ssize(m_points) - 1;
  }

  Id pointOn(const LineSegment& segment, Point point)
  {
    const Block* block = segment.cell->block;
    const auto [from, to] = segment.line;
    if (point != from && point != to)
    {
      const double share = static_cast<double>(dot(point - from, to - from)) /
                           static_cast<double>(dot(to - from, to - from));
      return addPoint(m_plane.lift(point), {block, segment.from, segment.to, share});
    }
    const Id id = point == from ? segment.from : segment.to;
    Id& number = m_numbers.try_emplace(block, block->points.size(), -1).first->second[id];
    number = number >= 0 ? number : addPoint(block->points[id], {block, id, id, 0.0});
    return number;
  }

  std::span<const LineSegment> m_segments;
  const Plane& m_plane;
  std::map<const Block*, std::vector<Id>> m_numbers; ///< Of the blocks' points, in the result.
  Array<Vec3> m_points;
  Array<PointOrigin> m_origins;
  Array<Id> m_offsets;
  Array<Id> m_connectivity;
  Array<int> m_features;
};

} // namespace

ClippedLines clipLines(Operand lines, Operand clip, bool keepInside, FillRule clipRule,
                       Progress& progress)
{
  progress.stage(0.0, 0.4);
  const OperandCells cells(lines, clip);
  const Plane plane = Plane::through(cells.all());
  const Outline outline = outlineOf(cells.clip(), plane, clipRule, progress);
  requireClosed(openChainOf(outline, cells.clip(), plane));
  const EdgeTree edges = EdgeTree::around(dissolve(outline.rings, outline.rule, progress));

  progress.stage(0.4, 1.0);
  const Array<LineSegment> segments = segmentsOf(cells.subject(), plane);
  Array<KeptPart> kept = keptParts(segments, edges, keepInside, progress);
  PolylineBuilder builder(segments, plane);
  for (auto begin = kept.begin(), end = begin; begin != kept.end(); begin = end)
  {
    const Cell* cell = segments[begin->segment].cell;
    end = std::find_if(begin, kept.end(),
                       [&](const KeptPart& part) { return segments[part.segment].cell != cell; });
    builder.addCell({begin, end});
  }
  return builder.finish();
}

} // namespace kerf::polygon
