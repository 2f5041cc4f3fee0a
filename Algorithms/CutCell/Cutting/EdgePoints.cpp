#include "CutCell/Cutting/EdgePoints.h"

#include "Core/Parallel.h"
#include "CutCell/Cutting/Periodic.h"
#include "CutCell/Octree/InOrder.h"

#include <tbb/concurrent_vector.h>
#include <tbb/enumerable_thread_specific.h>

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

/// A node of the octree, as the leaves in it.
struct LeafRange
{
  Cube cube;
  Index begin;
  Index end;

  [[nodiscard]] Index size() const { return end - begin; }
};

template <typename Visit>
void forEachChild(const LeafRange& range, const Lattice& lattice, const Frame& frame,
                  const Visit& visit)
{
  const Leaf* leaves = lattice.leaves.data();
  Index begin = range.begin;
  for (unsigned child = 0; child < 8; ++child)
  {
    const Leaf* end = std::partition_point(
      leaves + begin, leaves + range.end,
      [&](const Leaf& leaf) { return frame.childAt(leaf.cube.origin, range.cube.depth) <= child; });
    const LeafRange part = {frame.childOf(range.cube, child), begin,
                            static_cast<Index>(end - leaves)};
    if (part.size() > 0)
    {
      visit(part);
    }
    begin = part.end;
  }
}

void listRanges(const LeafRange& range, const Lattice& lattice, const Frame& frame,
                std::vector<LeafRange>& ranges)
{
  if (range.size() <= 2048)
  {
    ranges.push_back(range);
    return;
  }
  forEachChild(range, lattice, frame,
               [&](const LeafRange& part) { listRanges(part, lattice, frame, ranges); });
}

/// Removes from one edge's crossings the stretches that are not worth a piece. Calls
/// `onLoss(t, material)` for those that pass through a thin part or gap, not just a crease.
template <typename OnLoss>
void dropSlightStretches(std::vector<Crossing>& crossings, Material start, double grazingCosine,
                         const OnLoss& onLoss)
{
  constexpr double shortest = 0.003;     // A cell this thin has an aspect ratio of over 300.
  constexpr double touching = 1e-6;      // Solids that touch leave this much by rounding.
  constexpr double opposedCosine = 0.98; // The two sides of a wall are within 11 degrees.
  constexpr std::size_t mostCrossings = 8;
  while (crossings.size() > 1)
  {
    std::size_t slightest = 0;
    double least = 2.0;
    for (std::size_t k = 0; k + 1 < crossings.size(); ++k)
    {
      const bool returns = (k == 0 ? start : crossings[k - 1].after) == crossings[k + 1].after;
      const bool grazes =
        returns && -crossings[k].normal.dot(crossings[k + 1].normal) > grazingCosine;
      const double length = grazes ? 0.0 : crossings[k + 1].t - crossings[k].t;
      if (length < least)
      {
        least = length;
        slightest = k;
      }
    }
    if (least >= shortest && crossings.size() <= mostCrossings)
    {
      return;
    }
    const auto first = crossings.begin() + static_cast<std::ptrdiff_t>(slightest);
    const bool returns = (slightest == 0 ? start : first[-1].after) == first[1].after;
    if (returns && first[1].t - first[0].t > touching &&
        first[0].normal.dot(first[1].normal) > opposedCosine)
    {
      onLoss(first[0].t, first[0].after);
    }
    // The stretch is shared between its neighbours. A real material names the patch.
    const Crossing& kept = first[0].after == 0 || first[1].after != 0 ? first[0] : first[1];
    first[1] = {kept.edge, first[1].after, kept.patch, (first[0].t + first[1].t) / 2, kept.normal};
    crossings.erase(first, first + (returns ? 2 : 1));
  }
}

struct EdgeChunk
{
  Run<SurfacePoint> crossings; ///< A new point is numbered from the lattice's vertex count on.
  Run<Vec3> points;
  std::vector<Passage> lost;
  Index firstVertex = 0;
  Index endVertex = 0;
};

/// One thread's walk down the octree, with a probe narrowed to each node.
class EdgeSampler
{
public:
  EdgeSampler(const Domain& domain, const Lattice& lattice, const Frame& frame,
              const CutCellOptions& options, const Buffer<Vec3>& points, EdgePoints& result)
    : m_probe(domain.probe())
    , m_lattice(lattice)
    , m_frame(frame)
    , m_options(options)
    , m_points(points)
    , m_result(result)
    , m_grazingCosine(std::max(options.creaseCosine(), -0.5))
  {
  }

  void sample(const LeafRange& range, EdgeChunk& chunk)
  {
    if (!m_probe->enter(m_frame.reachOf(m_frame.boxOf(range.cube))))
    {
      sampleUniform(range);
    }
    else if (range.size() <= 64)
    {
      sampleCrossed(range, chunk);
    }
    else
    {
      forEachChild(range, m_lattice, m_frame, [&](const LeafRange& part) { sample(part, chunk); });
    }
    m_probe->leave();
  }

  [[nodiscard]] Index firstVertexOf(Index leaf) const
  {
    return leaf < m_lattice.leaves.size() ? m_lattice.leaves[leaf].firstVertex
                                          : m_lattice.vertexCount;
  }

private:
  void sampleUniform(const LeafRange& range)
  {
    const Index first = firstVertexOf(range.begin);
    m_stencil.points = {m_frame.nudged(m_points[first])};
    m_stencil.edges.clear();
    m_probe->sample(m_stencil, m_samples);
    std::fill_n(&m_result.vertices[first], firstVertexOf(range.end) - first,
                EdgePoints::Vertex{m_samples.materials[0], 0, {}});
  }

  void sampleCrossed(const LeafRange& range, EdgeChunk& chunk)
  {
    const Index first = firstVertexOf(range.begin);
    const Index count = firstVertexOf(range.end) - first;
    makeStencil(range, first, count);
    m_probe->sample(m_stencil, m_samples);
    for (Index k = 0; k < count; ++k)
    {
      m_result.vertices[first + k] = {m_samples.materials[k], 0, {}};
    }
    for (auto next = m_samples.crossings.begin(); next != m_samples.crossings.end();)
    {
      const std::int32_t edge = next->edge;
      m_onEdge.clear();
      for (; next != m_samples.crossings.end() && next->edge == edge; ++next)
      {
        m_onEdge.push_back(*next);
      }
      record(m_stencil.edges[edge], chunk);
    }
  }

  void makeStencil(const LeafRange& range, Index first, Index count)
  {
    m_stencil.points.clear();
    m_stencil.edges.clear();
    m_vertices.clear();
    const auto addPoint = [&](Index vertex)
    {
      m_vertices.push_back(vertex);
      return static_cast<std::int32_t>(m_vertices.size() - 1);
    };
    for (Index k = 0; k < count; ++k)
    {
      addPoint(first + k);
    }
    for (Index index = range.begin; index < range.end; ++index)
    {
      const Leaf& leaf = m_lattice.leaves[index];
      const LeafVertices vertices(m_lattice, leaf);
      vertices.forEachEdge(
        leaf.owned,
        [&](Index from, Index to, int axis)
        {
          m_stencil.edges.push_back(
            {static_cast<std::int32_t>(from - first),
             to - first < count ? static_cast<std::int32_t>(to - first) : addPoint(to), axis});
        });
    }
    m_stencil.points.resize(m_vertices.size());
    std::ranges::transform(m_vertices, m_stencil.points.begin(),
                           [&](Index vertex) { return m_frame.nudged(m_points[vertex]); });
  }

  void record(const Stencil::Edge& edge, EdgeChunk& chunk)
  {
    const Index from = m_vertices[edge.from];
    const Index to = m_vertices[edge.to];
    EdgePoints::Vertex& vertex = m_result.vertices[from];
    const auto pointAt = [&](double t) -> Vec3
    { return m_points[from] + t * (m_points[to] - m_points[from]); };
    dropSlightStretches(
      m_onEdge, vertex.material, m_grazingCosine,
      [&](double t, Material material)
      { chunk.lost.push_back(Passage::atLostLayer(pointAt(t), m_options.keeps(material))); });
    if (std::bit_cast<std::uint32_t>(vertex.counts) == 0)
    {
      vertex.first = chunk.crossings.count();
    }
    vertex.counts[edge.axis] = static_cast<std::uint8_t>(m_onEdge.size());

    Material before = vertex.material;
    for (const Crossing& crossing : m_onEdge)
    {
      Index point = crossing.t < 0.5 ? from : to;
      if (std::min(crossing.t, 1.0 - crossing.t) > m_frame.snap)
      {
        point = m_lattice.vertexCount + chunk.points.count();
        chunk.points.push(pointAt(crossing.t));
      }
      chunk.crossings.push(
        {point, before, crossing.after, crossing.patch, crossing.normal, {from, to}});
      before = crossing.after;
    }
  }

  std::unique_ptr<Probe> m_probe;
  const Lattice& m_lattice;
  const Frame& m_frame;
  const CutCellOptions& m_options;
  const Buffer<Vec3>& m_points;
  EdgePoints& m_result;
  double m_grazingCosine; ///< A surface this smooth that dips across an edge and back is ignored.
  Stencil m_stencil;
  Samples m_samples;
  std::vector<Index> m_vertices; ///< For each point of the stencil.
  std::vector<Crossing> m_onEdge;
};

/// An edge whose crossings do not lead to the material of its far end, as rounding can bring about.
struct LooseEdge
{
  Index from;
  Index to;
  int axis;

  auto operator<=>(const LooseEdge&) const = default;
};

Material materialBeforeEnd(const EdgePoints& edgePoints, Index from, int axis)
{
  const EdgePoints::Vertex& vertex = edgePoints.vertices[from];
  return vertex.counts[axis] == 0 ? vertex.material : edgePoints.on(from, axis).back().after;
}

/// Adds the missing crossing at the far end. The vertex's edge points move to the end of the list.
void closeEdge(const LooseEdge& edge, EdgePoints& edgePoints)
{
  const Material before = materialBeforeEnd(edgePoints, edge.from, edge.axis);
  const Material after = edgePoints.vertices[edge.to].material;
  if (before == after)
  {
    return;
  }
  Run<SurfacePoint> moved;
  for (int axis = 0; axis < 3; ++axis)
  {
    const auto onEdge = edgePoints.on(edge.from, axis);
    std::ranges::copy(onEdge, moved.add(onEdge.size()));
    if (axis == edge.axis)
    {
      moved.push({edge.to, before, after, 0, Vec3::Unit(axis), {edge.from, edge.to}});
    }
  }
  moved.reserveIn(edgePoints.all);
  moved.copyTo(edgePoints.all);
  EdgePoints::Vertex& vertex = edgePoints.vertices[edge.from];
  vertex.first = moved.start;
  ++vertex.counts[edge.axis];
}

/// For each slot, a mask on a vertex's counts that keeps the edges along the leaf.
constexpr auto edgesInLeaf = []
{
  std::array<std::uint32_t, 27> table{};
  for (int slot = 0; slot < 27; ++slot)
  {
    const auto mask = [&](int axis) -> std::uint8_t
    { return slotDigit(slot, axis) == 2 ? 0 : 255; };
    table[slot] =
      std::bit_cast<std::uint32_t>(std::array<std::uint8_t, 4>{mask(0), mask(1), mask(2), 0});
  }
  return table;
}();

std::vector<LooseEdge> markCutLeaves(const Lattice& lattice, EdgePoints& edgePoints,
                                     Progress& progress)
{
  tbb::concurrent_vector<LooseEdge> loose;
  const auto check = [&](Index from, Index to, int axis)
  {
    if (materialBeforeEnd(edgePoints, from, axis) != edgePoints.vertices[to].material)
    {
      loose.push_back({from, to, axis});
    }
  };
  forEach(lattice.leaves.size(), 2048, progress,
          [&](std::size_t index)
          {
            const Leaf& leaf = lattice.leaves[index];
            const Index* ids = lattice.slotVertices.data() + leaf.firstSlot;
            const Material material = edgePoints.vertices[ids[0]].material;
            std::uint32_t crossed = 0;
            Material differences = 0;
            forEachSlot(leaf.slots,
                        [&](int slot)
                        {
                          const EdgePoints::Vertex& vertex = edgePoints.vertices[*ids++];
                          crossed |=
                            std::bit_cast<std::uint32_t>(vertex.counts) & edgesInLeaf[slot];
                          differences |= vertex.material ^ material;
                        });
            edgePoints.leafKinds[index] = crossed != 0 ? LeafKind::Smooth : LeafKind::Uncut;
            if (crossed != 0 || differences != 0)
            {
              LeafVertices(lattice, leaf).forEachEdge(leaf.owned, check);
            }
          });
  std::sort(loose.begin(), loose.end());
  return {loose.begin(), loose.end()};
}

} // namespace

EdgePoints findEdgePoints(const Domain& domain, const Lattice& lattice, const Frame& frame,
                          const CutCellOptions& options, Buffer<Vec3>& points, Progress& progress)
{
  EdgePoints result;
  result.vertices = Buffer<EdgePoints::Vertex>(lattice.vertexCount);
  result.all = withRoomFor<SurfacePoint>(lattice.vertexCount);
  std::vector<LeafRange> ranges;
  listRanges({{{0, 0, 0}, 0}, 0, static_cast<Index>(lattice.leaves.size())}, lattice, frame,
             ranges);

  tbb::enumerable_thread_specific<EdgeSampler> samplers(
    [&] { return EdgeSampler(domain, lattice, frame, options, points, result); });
  produceInOrder<EdgeChunk>(
    ranges.size(), 2, progress,
    [&](std::size_t begin, std::size_t end, EdgeChunk& chunk)
    {
      EdgeSampler& sampler = samplers.local();
      chunk.crossings.clear();
      chunk.points.clear();
      chunk.lost.clear();
      chunk.firstVertex = sampler.firstVertexOf(ranges[begin].begin);
      chunk.endVertex = sampler.firstVertexOf(ranges[end - 1].end);
      for (std::size_t range = begin; range < end; ++range)
      {
        fetchAhead(lattice.verticesOf(ranges[range].begin, ranges[range].end),
                   [&](Index vertex) { return &points[vertex]; });
        sampler.sample(ranges[range], chunk);
      }
    },
    [&](EdgeChunk& chunk)
    {
      chunk.crossings.reserveIn(result.all);
      chunk.points.reserveIn(points);
      std::ranges::copy(chunk.lost, std::back_inserter(result.passages));
    },
    [&](EdgeChunk& chunk)
    {
      for (SurfacePoint& crossing : chunk.crossings)
      {
        crossing.point +=
          crossing.point < lattice.vertexCount ? 0 : chunk.points.start - lattice.vertexCount;
      }
      for (Index vertex = chunk.firstVertex; vertex < chunk.endVertex; ++vertex)
      {
        result.vertices[vertex].first += chunk.crossings.start;
      }
      chunk.crossings.copyTo(result.all);
      chunk.points.copyTo(points);
    });
  copyToOppositeSides(lattice, frame, points, result);
  result.leafKinds = Buffer<LeafKind>(lattice.leaves.size());
  if (const std::vector<LooseEdge> loose = markCutLeaves(lattice, result, progress); !loose.empty())
  {
    std::ranges::for_each(loose, [&](const LooseEdge& edge) { closeEdge(edge, result); });
    markCutLeaves(lattice, result, progress);
  }
  return result;
}

} // namespace kerf::cutcell
