#include "Polygon/Shortcuts.h"

#include "Core/Parallel.h"
#include "Geometry/BoxTree.h"
#include "Polygon/Crop.h"

#include <tbb/parallel_sort.h>

namespace kerf::polygon
{
namespace
{

constexpr Index edgesPerRun = 32;

/// Shorter rings stay whole. With this many runs, a ring keeps its direction.
constexpr Index leastRunsPerRing = 8;

/// In steps of the lattice, of which rounding moves an edge by less than one.
constexpr float clearance = 16;

/// Consecutive edges of a ring.
struct EdgeRun
{
  std::span<const Point> ring;
  Index first;       ///< Its first point.
  Index firstOfRing; ///< The ring's first run.

  /// A bit for each of 16 directions in which every edge advances.
  unsigned directions = 0;

  [[nodiscard]] Index edgeCount() const
  {
    return std::min<Index>(edgesPerRun, ring.size() - first);
  }
  [[nodiscard]] Point point(Index k) const { return ring[first + k < ring.size() ? first + k : 0]; }
  [[nodiscard]] Index runsOfRing() const { return (ring.size() - 1) / edgesPerRun + 1; }
};

unsigned directionsOf(const EdgeRun& run)
{
  using Axes = Eigen::Array<float, 8, 1>;
  const Axes xs = {1, 2, 1, 1, 0, -1, -1, -2};
  const Axes ys = {0, 1, 1, 2, 1, 2, 1, 1};
  Axes least = Axes::Constant(std::numeric_limits<float>::max());
  Axes most = -least;
  for (Index k = 0; k < run.edgeCount(); ++k)
  {
    const Point way = run.point(k + 1) - run.point(k);
    const Axes advance = xs * static_cast<float>(way.x) + ys * static_cast<float>(way.y);
    least = least.min(advance);
    most = most.max(advance);
  }
  const float roundingError = 1e-5F * most.max(-least).maxCoeff();
  unsigned directions = 0;
  for (int axis = 0; axis < Axes::SizeAtCompileTime; ++axis)
  {
    directions |= (least[axis] > clearance + roundingError ? 1U : 0U) << 2 * axis;
    directions |= (most[axis] < -clearance - roundingError ? 2U : 0U) << 2 * axis;
  }
  return directions;
}

Box boxOf(const EdgeRun& run)
{
  Rectangle box = Rectangle::around(run.ring.subspan(run.first, run.edgeCount()));
  box.extend({run.point(run.edgeCount()), run.point(run.edgeCount())});
  const auto corner = [](Point point, double margin)
  { return Vec3(static_cast<double>(point.x) + margin, static_cast<double>(point.y) + margin, 0); };
  return {corner(box.low, -clearance), corner(box.high, clearance)};
}

/// Whether two runs are close along one ring, and monotone together with those between them.
bool areInLine(std::span<const EdgeRun> runs, Index a, Index b)
{
  constexpr Index mostApart = 3;
  const auto [first, last] = std::minmax(a, b);
  if (last - first > mostApart || runs[first].firstOfRing != runs[last].firstOfRing)
  {
    return false;
  }
  unsigned shared = ~0U;
  for (Index run = first; run <= last; ++run)
  {
    shared &= runs[run].directions;
  }
  return shared != 0;
}

/// Takes back the mark of each run whose box meets that of another with which it is not in line.
void unmarkCrowded(std::span<const EdgeRun> runs, std::span<char> isClear, Progress& progress)
{
  LargeVector<Box> boxes(runs.size());
  forEach(runs.size(), 4096, progress, [&](std::size_t run) { boxes[run] = boxOf(runs[run]); });
  const BoxTree tree(boxes);
  const auto searchAround = [&](std::size_t index)
  {
    const BoxTree::Node& leaf = tree.nodes()[index];
    const auto own =
      std::span(tree.order()).subspan(leaf.begin, leaf.isLeaf() ? leaf.end - leaf.begin : 0);
    auto left = std::ranges::count_if(own, [&](Index run) { return isClear[run] != 0; });
    const auto compare = [&](Index place)
    {
      const Index other = tree.order()[place];
      for (const Index run : overlap(boxes[other], leaf.box) ? own : own.first(0))
      {
        if (isClear[run] != 0 && !areInLine(runs, run, other) && overlap(boxes[run], boxes[other]))
        {
          isClear[run] = 0;
          --left;
        }
      }
    };
    tree.search([&](const Box& box) { return left > 0 && overlap(box, leaf.box); }, compare);
  };
  forEach(tree.nodes().size(), 1024, progress, searchAround);
}

/// Whether at least half of the points are in long rings, and there are enough to gain anything.
bool haveLongRings(std::span<const Rings* const> operands)
{
  constexpr std::size_t leastPoints = 1024;
  std::size_t all = 0;
  std::size_t inLongRings = 0;
  for (const Rings* rings : operands)
  {
    all += rings->items.size();
    for (Index ring = 0; ring < rings->size(); ++ring)
    {
      const std::size_t size = (*rings)[ring].size();
      inLongRings += size >= leastRunsPerRing * edgesPerRun ? size : 0;
    }
  }
  return inLongRings >= std::max(leastPoints, all / 2);
}

} // namespace

Shortcuts::Shortcuts(const Rings& subject, const Rings& clip, Progress& progress)
  : m_whole{&subject, &clip}
{
  if (!haveLongRings(m_whole))
  {
    return;
  }
  Array<EdgeRun> runs;
  runs.reserve((subject.items.size() + clip.items.size()) / edgesPerRun + subject.size() +
               clip.size());
  std::size_t subjectRuns = 0;
  for (const Rings* rings : m_whole)
  {
    subjectRuns = runs.size();
    for (Index ring = 0; ring < rings->size(); ++ring)
    {
      const auto firstOfRing = static_cast<Index>(runs.size());
      for (Index first = 0; first < (*rings)[ring].size(); first += edgesPerRun)
      {
        runs.push_back({(*rings)[ring], first, firstOfRing});
      }
    }
  }
  std::vector<char> isClear(runs.size());
  forEach(runs.size(), 4096, progress,
          [&](std::size_t k)
          {
            EdgeRun& run = runs[k];
            run.directions = directionsOf(run);
            isClear[k] = static_cast<char>(run.directions != 0 && run.edgeCount() == edgesPerRun &&
                                           run.runsOfRing() >= leastRunsPerRing);
          });
  if (2 * std::ranges::count(isClear, 1) < std::ssize(runs))
  {
    return;
  }
  unmarkCrowded(runs, isClear, progress);

  for (std::size_t k = 0; k < runs.size(); ++k)
  {
    const EdgeRun& run = runs[k];
    Rings& rings = m_short[k < subjectRuns ? 0 : 1];
    const Point* start = &run.ring[run.first];
    rings.items.insert(rings.items.end(), start, start + (isClear[k] != 0 ? 1 : run.edgeCount()));
    if (isClear[k] != 0)
    {
      m_chords.push_back({*start, run.point(edgesPerRun), start + 1});
    }
    if (run.first + run.edgeCount() == run.ring.size())
    {
      rings.endList();
    }
  }
  tbb::parallel_sort(m_chords, [](const Chord& a, const Chord& b) { return a.from < b.from; });
}

void Shortcuts::restore(Region& contours) const
{
  if (m_chords.empty())
  {
    return;
  }
  // Vertices and chords are in the same order.
  std::vector<const Chord*> chordFrom(contours.vertices.size());
  auto chord = m_chords.begin();
  std::size_t mostAdded = 0;
  for (std::size_t vertex = 0; vertex < chordFrom.size(); ++vertex)
  {
    const Point point = contours.vertices[vertex];
    chord = std::find_if(chord, m_chords.end(), [&](const Chord& c) { return !(c.from < point); });
    chordFrom[vertex] = chord != m_chords.end() && chord->from == point ? &*chord : nullptr;
    mostAdded += chordFrom[vertex] != nullptr ? edgesPerRun - 1 : 0;
  }

  Array<Point>& vertices = contours.vertices;
  vertices.reserve(vertices.size() + mostAdded);
  Lists<Index> cells;
  cells.items.reserve(contours.cells.items.size() + mostAdded);
  const auto joins = [&](Index from, Index to)
  { return chordFrom[from] != nullptr && chordFrom[from]->to == vertices[to]; };
  for (Index cell = 0; cell < contours.cells.size(); ++cell)
  {
    const std::span<const Index> ring = contours.cells[cell];
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      const Index next = ring[k + 1 < ring.size() ? k + 1 : 0];
      cells.items.push_back(ring[k]);
      const bool forward = joins(ring[k], next);
      if (forward || joins(next, ring[k]))
      {
        const Point* inner = chordFrom[forward ? ring[k] : next]->inner;
        for (Index step = 0; step + 1 < edgesPerRun; ++step)
        {
          cells.items.push_back(static_cast<Index>(vertices.size()));
          vertices.push_back(inner[forward ? step : edgesPerRun - 2 - step]);
        }
      }
    }
    cells.endList();
  }
  contours.cells = std::move(cells);
}

} // namespace kerf::polygon
