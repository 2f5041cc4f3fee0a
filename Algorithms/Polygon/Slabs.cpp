#include "Polygon/Slabs.h"

#include <bit>
#include <random>

namespace kerf::polygon
{
namespace
{

constexpr std::size_t pointsPerSlab = 8192;
constexpr std::size_t maxSlabs = 256;
constexpr std::size_t samplesPerSlab = 32;

/// The ranges in x of some edges, picked at random so that no pattern in the input can hide.
Array<std::pair<std::int64_t, std::int64_t>> sampleEdges(std::span<const OperandRing> rings,
                                                         std::size_t stride)
{
  Array<std::pair<std::int64_t, std::int64_t>> samples;
  std::minstd_rand random;
  std::size_t position = 0;
  for (const auto& [points, step] : rings)
  {
    for (; position < points.size(); position += 1 + random() % (2 * stride))
    {
      samples.emplace_back(
        std::minmax(points[position].x, points[(position + 1) % points.size()].x));
    }
    position -= points.size();
  }
  return samples;
}

Array<std::int64_t> chooseCuts(std::span<const OperandRing> rings)
{
  std::size_t pointCount = 0;
  for (const OperandRing& ring : rings)
  {
    pointCount += ring.points.size();
  }
  std::size_t count = std::min(pointCount / pointsPerSlab, maxSlabs);
  if (count < 2)
  {
    return {};
  }
  auto samples = sampleEdges(rings, pointCount / (count * samplesPerSlab));
  std::sort(samples.begin(), samples.end());
  for (; count >= 2; count /= 2)
  {
    Array<std::int64_t> cuts;
    for (std::size_t cut = 1; cut < count; ++cut)
    {
      cuts.push_back(samples[cut * samples.size() / count].first);
    }
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    std::size_t entries = 0;
    for (const auto& [low, high] : samples)
    {
      entries += std::upper_bound(cuts.begin(), cuts.end(), high) -
                 std::upper_bound(cuts.begin(), cuts.end(), low);
    }
    if (entries * 8 <= samples.size())
    {
      return cuts;
    }
  }
  return {};
}

void dealOut(const OperandRing& ring, Index id, Array<Slab>& slabs)
{
  const auto size = static_cast<Index>(ring.points.size());
  auto slab = std::partition_point(slabs.begin(), slabs.end(),
                                   [&](const Slab& candidate)
                                   { return candidate.right <= ring.points[0].x; });
  for (Index begin = 0, end = 0; begin < size; begin = end)
  {
    while (end < size && ring.points[end].x >= slab->left && ring.points[end].x < slab->right)
    {
      ++end;
    }
    slab->runs.push_back({id, begin, end});
    const Point next = ring.points[end < size ? end : 0];
    const Segment leaving = segmentOf(ring.points[end - 1], next, ring.step);
    while (next.x >= slab->right)
    {
      (++slab)->entering.push_back(leaving);
    }
    while (next.x < slab->left)
    {
      (slab--)->entering.push_back(leaving);
    }
  }
}

/// Twice the height of a segment half a step left of `x`, as a mixed fraction, and its direction.
struct EntryHeight
{
  std::int64_t whole;
  std::int64_t remainder; ///< Over `way.x`.
  Point way;
  const Segment* segment;

  EntryHeight(const Segment& entering, std::int64_t x)
    : way(entering.to - entering.from)
    , segment(&entering)
  {
    const Wide rise = Wide{2 * (x - entering.from.x) - 1} * way.y;
    const auto steps = static_cast<std::int64_t>((rise < 0 ? rise - way.x + 1 : rise) / way.x);
    whole = 2 * entering.from.y + steps;
    remainder = static_cast<std::int64_t>(rise - Wide{steps} * way.x);
  }

  bool operator<(const EntryHeight& other) const
  {
    if (whole != other.whole)
    {
      return whole < other.whole;
    }
    const Wide gap = cross({way.x, remainder}, {other.way.x, other.remainder});
    return gap != 0 ? gap > 0 : cross(way, other.way) < 0; // The steeper one comes from below.
  }
};

} // namespace

Array<Slab> cutIntoSlabs(std::span<const OperandRing> rings)
{
  const Array<std::int64_t> cuts = chooseCuts(rings);
  Array<Slab> slabs(cuts.size() + 1);
  for (std::size_t cut = 0; cut < cuts.size(); ++cut)
  {
    slabs[cut].right = slabs[cut + 1].left = cuts[cut];
  }
  for (Index ring = 0; ring < rings.size(); ++ring)
  {
    dealOut(rings[ring], ring, slabs);
  }
  return slabs;
}

Array<RingVertex> sortedVertices(const Slab& slab, std::span<const OperandRing> rings)
{
  const auto forEachVertex = [&](const auto& visit)
  {
    for (const Slab::Run& run : slab.runs)
    {
      for (Index position = run.begin; position < run.end; ++position)
      {
        visit(RingVertex{rings[run.ring].points[position], run.ring, position});
      }
    }
  };
  std::int64_t low = slab.right;
  std::int64_t high = slab.left;
  std::size_t count = 0;
  forEachVertex(
    [&](const RingVertex& vertex)
    {
      low = std::min(low, vertex.point.x);
      high = std::max(high, vertex.point.x);
      ++count;
    });
  if (count == 0)
  {
    return {};
  }

  const int shift = std::bit_width(static_cast<std::uint64_t>(high - low) / (2 * count));
  const auto bucketOf = [&](std::int64_t x) { return static_cast<Index>((x - low) >> shift); };
  Lists<RingVertex> buckets = sortIntoLists<RingVertex>(
    bucketOf(high) + 1, [&](const auto& put)
    { forEachVertex([&](const RingVertex& vertex) { put(bucketOf(vertex.point.x), vertex); }); });
  for (Index bucket = 0; bucket < buckets.size(); ++bucket)
  {
    if (const std::span<RingVertex> vertices = buckets[bucket]; vertices.size() > 1)
    {
      std::sort(vertices.begin(), vertices.end(),
                [](const RingVertex& a, const RingVertex& b) { return a.point < b.point; });
    }
  }
  return std::move(buckets.items);
}

Lists<Segment> sortedEntries(const Slab& slab)
{
  Array<EntryHeight> heights;
  heights.reserve(slab.entering.size());
  for (const Segment& segment : slab.entering)
  {
    heights.emplace_back(segment, slab.left);
  }
  std::sort(heights.begin(), heights.end());
  Lists<Segment> lines;
  lines.items.reserve(heights.size());
  for (std::size_t k = 0; k < heights.size(); ++k)
  {
    lines.items.push_back(*heights[k].segment);
    if (k + 1 == heights.size() || heights[k] < heights[k + 1])
    {
      lines.endList();
    }
  }
  return lines;
}

} // namespace kerf::polygon
