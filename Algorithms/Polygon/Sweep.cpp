#include "Polygon/Sweep.h"

#include "Polygon/EndTable.h"

#include <queue>

namespace kerf::polygon
{
namespace
{

class Sweep
{
public:
  Sweep(std::span<const OperandRing> rings, const Membership& membership, bool bend,
        Progress& progress)
    : m_rings(rings)
    , m_membership(membership)
    , m_progress(progress)
    , m_rounder(m_line, bend)
  {
  }

  SlabBoundary run(const Slab& slab)
  {
    const Array<RingVertex> vertices = sortedVertices(slab, m_rings);
    const std::size_t edgeCount = vertices.size() + slab.entering.size();
    m_ends = EndTable(edgeCount, slab.entering.size());
    m_line.reserve(edgeCount);
    m_rounder.reserve(edgeCount);
    enter(sortedEntries(slab));
    for (auto vertex = vertices.begin(); vertex != vertices.end();)
    {
      const Point point = vertex->point;
      passCrossingsBefore({Coordinate(point.x), Coordinate(point.y)});
      for (; vertex != vertices.end() && vertex->point == point; ++vertex)
      {
        // On a long line, successive vertices lie far apart in their rings.
        const RingVertex& later = vertex[std::min<std::ptrdiff_t>(8, vertices.end() - vertex - 1)];
        __builtin_prefetch(&m_rings[later.ring].points[later.position]);
        addEdgesFrom(*vertex);
      }
      passVertex(point);
    }
    if (slab.right != Slab().right)
    {
      passCrossingsBefore({Coordinate(slab.right, -1), Coordinate(-(std::int64_t{1} << 54))});
    }
    return m_rounder.leave();
  }

private:
  static constexpr Index rim = SweepOrder::rim;

  struct Crossing
  {
    Place place;
    Index lower;
    Index ticket;

    bool operator<(const Crossing& other) const { return other.place < place; }
  };

  struct StartsLater
  {
    bool operator()(const Segment& a, const Segment& b) const { return b.from < a.from; }
  };

  void enter(Lists<Segment> lines)
  {
    Index top = rim;
    for (Index line = 0; line < lines.size(); ++line)
    {
      if (const Segment segment = merge(lines[line]); segment.exists())
      {
        top = m_line.insertAbove(top, segment);
        relabel(top);
        watch(m_line.below(top));
      }
    }
    m_rounder.enter();
  }

  void addEdgesFrom(const RingVertex& vertex)
  {
    const auto& [points, step] = m_rings[vertex.ring];
    const Point next = points[vertex.position + 1 < points.size() ? vertex.position + 1 : 0];
    const Point previous = points[(vertex.position > 0 ? vertex.position : points.size()) - 1];
    if (vertex.point < next)
    {
      m_fan.push_back({vertex.point, next, step});
    }
    if (vertex.point < previous)
    {
      m_fan.push_back({vertex.point, previous, -step});
    }
  }

  void passVertex(Point point)
  {
    beginEvent(point.x);
    for (; !m_deferred.empty() && m_deferred.top().from == point; m_deferred.pop())
    {
      m_fan.push_back(m_deferred.top());
    }
    const Index hint = m_ends.guess(point);
    const bool endsHere = m_line[hint].exists() && m_line[hint].to == point;
    if (!endsHere || !passPlainVertex(point, hint))
    {
      passJunction(point, m_line.highest(endsHere ? hint : m_lastFloor,
                                         [&](Index slot) { return isBelow(m_line[slot], point); }));
    }
  }

  /// Replaces the segments above `floor` that reach `point` with the fan of those that leave it.
  void passJunction(Point point, Index floor)
  {
    bool isCorner = false;
    Index ceiling = m_line.above(floor);
    for (; ceiling != rim && !isAbove(m_line[ceiling], point); ceiling = m_line.above(ceiling))
    {
      if (const Segment& segment = m_line[ceiling]; segment.to == point)
      {
        isCorner |= segment.label != 0;
        m_rounder.retire(segment);
      }
      else
      {
        m_fan.push_back(segment);
      }
    }
    if (m_fan.size() > 1)
    {
      // Three edges of the result can cross at a point and yet all keep their labels.
      isCorner |= std::ranges::count(m_fan, 0, &Segment::label) + 1 < std::ssize(m_fan);
      isCorner |= sortAndMergeFan(point);
    }
    isCorner |= placeFan(floor, ceiling);
    if (isCorner)
    {
      m_rounder.noteVertex(point.y);
    }
  }

  /// The usual vertex, where one edge follows another and nothing else is near, changes no label.
  /// Returns false if this is not one.
  bool passPlainVertex(Point point, Index slot)
  {
    Segment& segment = m_line[slot];
    const Index floor = m_line.below(slot);
    const Index ceiling = m_line.above(slot);
    if (m_fan.size() != 1 || m_fan[0].step != segment.step ||
        (floor != rim && !isBelow(m_line[floor], point)) ||
        (ceiling != rim && !isAbove(m_line[ceiling], point)))
    {
      return false;
    }
    m_rounder.retire(segment);
    segment.from = point;
    segment.to = m_fan[0].to;
    segment.arrival = 0;
    m_fan.clear();
    m_ends.note(segment.to, slot);
    if (segment.label != 0)
    {
      m_rounder.noteVertex(point.y);
    }
    m_rounder.touch(slot);
    endEvent(floor, slot);
    return true;
  }

  /// Returns whether a part of the boundary was cancelled.
  bool sortAndMergeFan(Point point)
  {
    const auto isLower = [&](const Segment& a, const Segment& b)
    { return turn(point, a.to, b.to) > 0; };
    std::sort(m_fan.begin(), m_fan.end(), isLower);
    bool changesLabels = false;
    auto kept = m_fan.begin();
    for (auto begin = m_fan.begin(), end = begin; begin != m_fan.end(); begin = end)
    {
      end = std::find_if(begin + 1, m_fan.end(),
                         [&](const Segment& other) { return isLower(*begin, other); });
      if (const Segment segment = merge({begin, end}); segment.exists())
      {
        *kept++ = segment;
      }
      else
      {
        changesLabels |= segment.label != 0;
        m_rounder.retire(segment);
      }
    }
    m_fan.erase(kept, m_fan.end());
    return changesLabels;
  }

  /// Makes one segment of overlapping ones, as far as the shortest goes, and defers the rest.
  Segment merge(std::span<Segment> overlapping)
  {
    if (overlapping.size() == 1)
    {
      return overlapping[0];
    }
    std::ranges::sort(overlapping, [](const Segment& a, const Segment& b) { return b.to < a.to; });
    Segment merged = std::ranges::max(overlapping, StartsLater()); // It knows the way so far.
    merged.step = {};
    for (const Segment& segment : overlapping)
    {
      if (merged.exists() && segment.to != merged.to)
      {
        m_deferred.push({segment.to, merged.to, merged.step});
      }
      merged.to = segment.to;
      merged.step = merged.step + segment.step;
    }
    return merged;
  }

  /// Puts the fan in place of the slots between two others. Returns whether a label changed.
  bool placeFan(Index floor, Index ceiling)
  {
    bool changesLabels = false;
    Index top = floor;
    for (const Segment& segment : m_fan)
    {
      if (m_line.above(top) == ceiling)
      {
        top = m_line.insertAbove(top, segment);
      }
      else
      {
        top = m_line.above(top);
        m_line[top] = segment;
      }
      changesLabels |= relabel(top);
    }
    m_fan.clear();
    while (m_line.above(top) != ceiling)
    {
      m_line.erase(m_line.above(top));
    }
    endEvent(floor, top);
    m_lastFloor = floor;
    return changesLabels;
  }

  /// Crossings that share a Place come in any order. As in a bubble sort, the line is right once
  /// all of them are done, so no two fractions need ever be compared.
  void passCrossingsBefore(const Place& limit)
  {
    while (!m_crossings.empty() && m_crossings.top().place < limit)
    {
      const auto [place, lower, ticket] = m_crossings.top();
      m_crossings.pop();
      if (m_line[lower].crossing == ticket)
      {
        beginEvent(place.x.nearest());
        const Index upper = m_line.above(lower);
        std::swap(m_line[lower], m_line[upper]);
        const bool lowerChanged = relabel(lower);
        const bool upperChanged = relabel(upper);
        m_rounder.noteCrossing(place, lowerChanged || upperChanged);
        endEvent(m_line.below(lower), upper);
      }
    }
  }

  void beginEvent(std::int64_t x)
  {
    m_rounder.moveTo(x);
    if (++m_events % 16384 == 0)
    {
      m_progress.check();
    }
  }

  /// Follows a change to the slots above `floor`, up to `top`.
  void endEvent(Index floor, Index top)
  {
    watch(floor);
    if (top != floor)
    {
      watch(top);
    }
    m_rounder.touch(floor);
    m_rounder.touch(m_line.above(top));
  }

  /// Labels the segment that has just come into a slot. Returns whether its label changed.
  bool relabel(Index slot)
  {
    const Segment& lower = m_line[m_line.below(slot)];
    Segment& segment = m_line[slot];
    segment.above = lower.above + segment.step;
    segment.insideAbove = m_membership.contains(segment.above);
    segment.crossing = 0;
    m_ends.note(segment.to, slot);
    m_rounder.touch(slot);
    const auto label = static_cast<std::int8_t>(segment.insideAbove - lower.insideAbove);
    return std::exchange(segment.label, label) != label;
  }

  /// Schedules the crossing of a slot with the next one up, in place of any earlier one.
  void watch(Index lower)
  {
    const Index upper = m_line.above(lower);
    m_line[lower].crossing = 0;
    if (lower != rim && upper != rim && willCross(m_line[lower], m_line[upper]))
    {
      m_lastTicket += 2; // Odd, so never 0.
      m_line[lower].crossing = m_lastTicket;
      m_crossings.push({crossingOf(m_line[lower], m_line[upper]), lower, m_lastTicket});
    }
  }

  std::span<const OperandRing> m_rings;
  Membership m_membership;
  Progress& m_progress;
  SweepLine<Segment> m_line;
  SnapRounder m_rounder;
  std::priority_queue<Crossing> m_crossings;
  std::priority_queue<Segment, Array<Segment>, StartsLater> m_deferred;
  Array<Segment> m_fan;
  EndTable m_ends;
  Index m_lastFloor = rim;
  Index m_lastTicket = 1;
  std::size_t m_events = 0;
};

} // namespace

[[gnu::flatten]] SlabBoundary sweepSlab(const Slab& slab, std::span<const OperandRing> rings,
                                        const Membership& membership, bool bend, Progress& progress)
{
  return Sweep(rings, membership, bend, progress).run(slab);
}

} // namespace kerf::polygon
