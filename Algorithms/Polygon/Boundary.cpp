#include "Polygon/Boundary.h"

#include "Core/Error.h"
#include "Polygon/Sweep.h"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <utility>

namespace kerf::polygon
{
namespace
{

constexpr std::size_t maxBoundaryEdges = std::size_t{1} << 29;

Array<OperandRing> ringsOf(const Rings& subject, const Rings& clip)
{
  Array<OperandRing> rings;
  rings.reserve(subject.size() + clip.size());
  for (Index ring = 0; ring < subject.size(); ++ring)
  {
    rings.push_back({subject[ring], {1, 0}});
  }
  for (Index ring = 0; ring < clip.size(); ++ring)
  {
    rings.push_back({clip[ring], {0, 1}});
  }
  return rings;
}

/// Joins the parts of a boundary from left to right.
class Stitcher
{
public:
  /// Room that is never written costs no memory, and spares a copy as the boundary grows.
  explicit Stitcher(std::size_t room)
  {
    boundary.vertices.reserve(room);
    boundary.edges.reserve(room);
  }

  void add(SlabBoundary part)
  {
    if (std::max(boundary.vertices.size() + part.vertices.size(),
                 boundary.edges.size() + part.edges.size()) > maxBoundaryEdges)
    {
      throw InputError("The result has over {} edges. Work on a part of the input at a time.",
                       maxBoundaryEdges);
    }
    const Index shift = static_cast<Index>(boundary.vertices.size()) - part.entryCount;
    const auto globalId = [&](Index id)
    { return id < part.entryCount ? m_entries[id] : id + shift; };
    boundary.vertices.insert(boundary.vertices.end(), part.vertices.begin(), part.vertices.end());
    Index reached = noIndex;
    for (const auto [from, to] : part.edges)
    {
      if (std::exchange(reached, std::max(from, to)) != std::max(from, to))
      {
        flushEntering();
      }
      (std::min(from, to) < part.entryCount ? m_entering : boundary.edges)
        .push_back({globalId(from), globalId(to)});
    }
    flushEntering();
    std::ranges::transform(part.exits, part.exits.begin(), globalId);
    m_entries = std::move(part.exits);
    bentEdge |= part.bentEdge;
    roundedCrossing |= part.roundedCrossing;
  }

  Boundary boundary;
  bool bentEdge = false;
  bool roundedCrossing = false;

private:
  /// Two entries may stand for one vertex. The edges that reach a vertex come one after another.
  void flushEntering()
  {
    cancelOpposites(m_entering);
    std::ranges::copy(m_entering, std::back_inserter(boundary.edges));
    m_entering.clear();
  }

  Array<Index> m_entries;
  Array<Edge> m_entering;
};

/// Sweeps in parallel. Each part is joined on while it is in the cache, and its memory used again.
template <typename SweepSlab>
void sweepInOrder(std::size_t count, const SweepSlab& sweep, Stitcher& stitcher, Progress& progress)
{
  if (count == 1)
  {
    stitcher.add(sweep(0));
    return;
  }
  std::size_t next = 0;
  const auto deal = [&](tbb::flow_control& flow)
  {
    if (next == count)
    {
      flow.stop();
    }
    progress.report(static_cast<double>(next) / static_cast<double>(count));
    return next++;
  };
  tbb::parallel_pipeline(
    4 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()),
    tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, deal) &
      tbb::make_filter<std::size_t, SlabBoundary>(tbb::filter_mode::parallel, sweep) &
      tbb::make_filter<SlabBoundary, void>(tbb::filter_mode::serial_in_order, [&](SlabBoundary part)
                                           { stitcher.add(std::move(part)); }));
}

void dropUnusedVertices(Boundary& boundary)
{
  Array<Index> newIds(boundary.vertices.size(), noIndex);
  for (const Edge edge : boundary.edges)
  {
    newIds[edge.from] = 0;
  }
  Index count = 0;
  for (Index vertex = 0; vertex < newIds.size(); ++vertex)
  {
    if (newIds[vertex] != noIndex)
    {
      boundary.vertices[count] = boundary.vertices[vertex];
      newIds[vertex] = count++;
    }
  }
  boundary.vertices.resize(count);
  for (Edge& edge : boundary.edges)
  {
    edge = {newIds[edge.from], newIds[edge.to]};
  }
}

} // namespace

Boundary findBoundary(const Rings& subject, const Rings& clip, const Membership& membership,
                      Progress& progress)
{
  const Array<OperandRing> rings = ringsOf(subject, clip);
  const Array<Slab> slabs = cutIntoSlabs(rings);
  const auto sweepAll = [&](bool bend)
  {
    Stitcher stitcher(3 * (subject.items.size() + clip.items.size()));
    const auto sweep = [&](std::size_t slab)
    { return sweepSlab(slabs[slab], rings, membership, bend, progress); };
    sweepInOrder(slabs.size(), sweep, stitcher, progress);
    return stitcher;
  };

  Stitcher whole = sweepAll(true);
  if (whole.bentEdge && !whole.roundedCrossing)
  {
    whole = sweepAll(false); // So a result that is fed back in stays as it is.
  }
  dropUnusedVertices(whole.boundary);
  return std::move(whole.boundary);
}

} // namespace kerf::polygon
