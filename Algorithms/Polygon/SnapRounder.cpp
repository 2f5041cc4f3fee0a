#include "Polygon/SnapRounder.h"

#include <utility>

namespace kerf::polygon
{

namespace
{

/// Like std::partition_point, but quicker if the answer is near `guess`.
template <typename Iterator, typename Range, typename Predicate>
Iterator partitionPointNear(Iterator guess, Range& range, const Predicate& holds)
{
  constexpr std::ptrdiff_t reach = 3;
  const bool liesAfter = guess - range.begin() > reach && holds(guess[-reach - 1]);
  const bool liesBefore = range.end() - guess > reach && !holds(guess[reach]);
  return std::partition_point(liesAfter ? guess - reach : range.begin(),
                              liesBefore ? guess + reach : range.end(), holds);
}

} // namespace

void cancelOpposites(Array<Edge>& edges)
{
  if (edges.size() < 2)
  {
    return;
  }
  const auto key = [](Edge edge)
  { return std::uint64_t{std::max(edge.from, edge.to)} << 32 | std::min(edge.from, edge.to); };
  // A tall column gives two sorted runs, on which std::sort picks its worst pivots.
  edges.size() > 32 ? std::ranges::stable_sort(edges, {}, key) : std::ranges::sort(edges, {}, key);
  std::size_t kept = 0;
  for (const Edge edge : edges)
  {
    if (kept > 0 && edges[kept - 1].from == edge.to && edges[kept - 1].to == edge.from)
    {
      --kept;
    }
    else
    {
      edges[kept++] = edge;
    }
  }
  edges.resize(kept);
}

void SnapRounder::enter()
{
  for (Index slot = m_line.above(SweepOrder::rim); slot != SweepOrder::rim;
       slot = m_line.above(slot))
  {
    Segment& segment = m_line[slot];
    segment.arrival = segment.label;
    segment.anchor = segment.label != 0 ? m_boundary.entryCount++ : noIndex;
  }
}

SlabBoundary SnapRounder::leave()
{
  closeColumn();
  for (Index slot = m_line.above(SweepOrder::rim); slot != SweepOrder::rim;
       slot = m_line.above(slot))
  {
    if (m_line[slot].label != 0)
    {
      m_boundary.exits.push_back(m_line[slot].anchor);
    }
  }
  return std::move(m_boundary);
}

void SnapRounder::noteCrossing(const Place& place, bool changesLabels)
{
  if (changesLabels)
  {
    m_hot.push_back(place.y.nearest());
    m_boundary.roundedCrossing |= !place.x.isExact() || !place.y.isExact();
  }
  else if (!place.x.isExact())
  {
    // The sweep takes the crossings within half a column in any order. So if the boundary changes
    // in this column at all, it may truly do so here.
    m_unordered.push_back(place.y.nearest());
  }
}

void SnapRounder::closeColumn()
{
  if (!m_hot.empty())
  {
    snapColumn();
  }
  m_hot.clear();
  m_unordered.clear();
  m_touched.clear();
  m_retired.clear();
}

void SnapRounder::snapColumn()
{
  if (m_hot.size() + m_unordered.size() > 1)
  {
    m_hot.insert(m_hot.end(), m_unordered.begin(), m_unordered.end());
    if (!std::is_sorted(m_hot.begin(), m_hot.end()))
    {
      std::sort(m_hot.begin(), m_hot.end());
    }
    m_hot.erase(std::unique(m_hot.begin(), m_hot.end()), m_hot.end());
  }
  m_firstVertex = m_boundary.entryCount + static_cast<Index>(m_boundary.vertices.size());
  m_lastPixel = 0;
  m_inflow.clear();
  for (const std::int64_t y : m_hot)
  {
    m_boundary.vertices.push_back({m_x, y});
    m_inflow.push_back(0);
  }

  for (const Segment& segment : m_retired)
  {
    if (const auto passage = passageOf(segment))
    {
      arrive(segment, passage->first);
    }
  }
  snapTouched();
  cancelOpposites(m_arrivals);
  for (const Edge edge : m_arrivals)
  {
    m_boundary.edges.push_back(edge);
  }
  m_arrivals.clear();
  joinPixels();
}

/// A segment without an event in this column can meet a hot pixel only if all such segments between
/// it and the pixel's event do. So the search spreads from the events, and stops at each miss.
void SnapRounder::snapTouched()
{
  ++m_column;
  for (std::size_t next = 0; next < m_touched.size(); ++next)
  {
    const Index slot = m_touched[next];
    Segment& segment = m_line[slot];
    if (!segment.exists() || std::exchange(segment.snappedAt, m_column) == m_column)
    {
      continue;
    }
    if (const auto passage = passageOf(segment))
    {
      arrive(segment, passage->first);
      segment.arrival = segment.label;
      segment.anchor = m_firstVertex + passage->last;
      m_inflow[passage->last] -= segment.label;
      if (segment.from.x != m_x)
      {
        touch(m_line.below(slot));
        touch(m_line.above(slot));
      }
    }
  }
}

std::optional<SnapRounder::Passage> SnapRounder::passageOf(const Segment& segment)
{
  if (const Point only = {m_x, m_hot[0]};
      m_hot.size() == 1 && (segment.from == only || segment.to == only))
  {
    return Passage{0, 0};
  }
  const auto offset = [&](std::int64_t y) { return turn(segment.from, segment.to, {m_x, y}); };
  const auto side = [&](std::int64_t y) -> Wide {
    return m_bend ? sideOfPixel(segment, {m_x, y}) : offset(y);
  };

  const auto begin = partitionPointNear(m_hot.begin() + m_lastPixel, m_hot,
                                        [&](std::int64_t y) { return side(y) < 0; });
  m_lastPixel = static_cast<Index>(begin - m_hot.begin());
  auto end = begin;
  for (; end != m_hot.end() && side(*end) == 0; ++end)
  {
    m_boundary.bentEdge = m_boundary.bentEdge || offset(*end) != 0;
  }
  if (begin == end)
  {
    return std::nullopt;
  }
  const Index lowest = m_lastPixel;
  const auto highest = static_cast<Index>(end - m_hot.begin() - 1);
  return segment.from.y < segment.to.y ? Passage{lowest, highest} : Passage{highest, lowest};
}

void SnapRounder::arrive(const Segment& segment, Index pixel)
{
  if (segment.arrival != 0)
  {
    const Index vertex = m_firstVertex + pixel;
    m_arrivals.push_back(segment.arrival > 0 ? Edge{segment.anchor, vertex}
                                             : Edge{vertex, segment.anchor});
    m_inflow[pixel] += segment.arrival;
  }
}

/// The boundary is closed, so the vertical edges are just those that balance each vertex.
void SnapRounder::joinPixels()
{
  int upward = 0;
  for (Index pixel = 0; pixel + 1 < m_hot.size(); ++pixel)
  {
    upward += m_inflow[pixel];
    const Index vertex = m_firstVertex + pixel;
    if (upward != 0)
    {
      m_boundary.edges.push_back(upward > 0 ? Edge{vertex, vertex + 1} : Edge{vertex + 1, vertex});
    }
  }
}

} // namespace kerf::polygon
