#include "BlockGrid/Topology/Tracing.h"

#include "BlockGrid/Plane.h"
#include "BlockGrid/SegmentTree.h"
#include "Core/Error.h"

namespace kerf
{
namespace
{

/// Calls `visit(from, to, curve)` for each edge, with the loops numbered before the walls.
template <typename Curves, typename Visit>
void forEachCurveEdge(Curves& curves, const Visit& visit)
{
  int number = 0;
  for (auto* group : {&curves.loops, &curves.walls})
  {
    for (auto& curve : *group)
    {
      for (std::size_t k = 0; k + (group == &curves.walls ? 1 : 0) < curve.size(); ++k)
      {
        visit(curve[k], curve[(k + 1) % curve.size()], number);
      }
      ++number;
    }
  }
}

/// Gives one node to all stations that are far closer to each other than to their neighbours.
std::vector<Station> weldStations(NodeCurves& curves)
{
  struct Entry
  {
    double key;
    double reach;
    Station* station;
  };
  std::vector<Entry> entries;
  const Vec2 oblique = plane::direction(1.0);
  forEachCurveEdge(curves,
                   [&](Station& from, Station& to, int)
                   {
                     const double reach = 1e-6 * (to.position - from.position).norm();
                     entries.push_back({oblique.dot(from.position), reach, &from});
                     entries.push_back({oblique.dot(to.position), reach, &to});
                   });
  std::ranges::sort(
    entries, {},
    [](const Entry& e)
    { return std::tuple(e.key, e.station->position.x(), e.station->position.y(), e.reach); });

  std::vector<Station> nodes;
  for (auto entry = entries.begin(); entry != entries.end(); ++entry)
  {
    if (entry->station->node >= 0)
    {
      continue;
    }
    entry->station->node = static_cast<int>(nodes.size());
    nodes.push_back(*entry->station);
    for (auto other = entry + 1; other != entries.end() && other->key <= entry->key + entry->reach;
         ++other)
    {
      const double gap = (other->station->position - nodes.back().position).norm();
      if (other->station->node < 0 && gap <= std::min(entry->reach, other->reach))
      {
        other->station->node = nodes.back().node;
        other->station->position = nodes.back().position;
      }
    }
  }
  return nodes;
}

[[noreturn]] void throwCrossing(const Station& a, const Station& b)
{
  throw InputError("The boundary crosses or touches itself near ({:g}, {:g}), by {} and {}. The "
                   "two sides of a cut need the same nodes.",
                   a.position.x(), a.position.y(), a.origin.name(), b.origin.name());
}

void checkNoEdgesCross(const NodeCurves& curves)
{
  std::vector<NodeSegment> segments;
  std::vector<const Station*> starts;
  forEachCurveEdge(curves,
                   [&](const Station& from, const Station& to, int)
                   {
                     segments.push_back({{from.node, to.node}, {from.position, to.position}});
                     starts.push_back(&from);
                   });
  if (const auto crossing = SegmentTree(std::move(segments)).firstCrossing())
  {
    throwCrossing(*starts[(*crossing)[0]], *starts[(*crossing)[1]]);
  }
}

/// A curve's way through a node.
struct Passage
{
  const Station* before;
  const Station* at;
  const Station* after;

  /// 1 if `station` is to the left of the passage, -1 if to the right, 0 if on it.
  [[nodiscard]] int sideOf(const Station& station) const
  {
    const auto angleTo = [&](const Station& other)
    {
      const double angle =
        plane::angleBetween(after->position - at->position, other.position - at->position);
      return angle > 0 ? angle : angle + 4 * plane::quarterTurn;
    };
    if (station.node == before->node || station.node == after->node)
    {
      return 0;
    }
    return angleTo(station) < angleTo(*before) ? 1 : -1;
  }
};

void checkNoCrossingAtNodes(const NodeCurves& curves)
{
  std::multimap<int, Passage> passages;
  for (const Stations& loop : curves.loops)
  {
    for (std::size_t k = 0, n = loop.size(); k < n; ++k)
    {
      const Passage passage{&loop[(k + n - 1) % n], &loop[k], &loop[(k + 1) % n]};
      for (auto [other, end] = passages.equal_range(loop[k].node); other != end; ++other)
      {
        if (passage.sideOf(*other->second.before) * passage.sideOf(*other->second.after) < 0)
        {
          throwCrossing(*other->second.at, loop[k]);
        }
      }
      passages.emplace(loop[k].node, passage);
    }
  }
}

/// An edge that the loops pass twice is a cut, unless one loop passes it with the same indices.
std::map<NodePair, EdgeKind> classifyEdges(const NodeCurves& curves)
{
  std::map<NodePair, EdgeKind> kinds;
  std::map<NodePair, std::pair<int, GridIndex>> firstImages;
  forEachCurveEdge(curves,
                   [&](const Station& from, const Station& to, int curve)
                   {
                     const NodePair edge = nodePair(from.node, to.node);
                     const std::pair image(
                       curve, GridIndex{from.index[0] + to.index[0], from.index[1] + to.index[1]});
                     const bool isCut = firstImages.emplace(edge, image).first->second != image &&
                                        curve < std::ssize(curves.loops);
                     kinds[edge] = isCut ? EdgeKind::Cut : EdgeKind::Wall;
                   });
  return kinds;
}

plane::Ring ringOf(const Stations& loop)
{
  plane::Ring ring(loop.size());
  std::ranges::transform(loop, ring.begin(), &Station::position);
  return ring;
}

double indexArea(const Stations& loop)
{
  plane::Ring ring(loop.size());
  std::ranges::transform(loop, ring.begin(),
                         [](const Station& s) { return Vec2(s.index[0], s.index[1]); });
  return plane::signedArea(ring);
}

void negateI(Stations& loop)
{
  for (Station& station : loop)
  {
    station.index[0] = -station.index[0];
  }
}

void checkTurns(const Stations& loop, bool isHole)
{
  const plane::Ring ring = ringOf(loop);
  int sum = 0;
  for (std::size_t k = 0; k < loop.size(); ++k)
  {
    sum += indexTurnAt(loop, k);
  }
  if (sum != (isHole ? -4 : 4))
  {
    throw InputError(
      "The indices of the curve through {} make {} quarter turns, where a closed "
      "curve makes 4. {}",
      std::ranges::min(loop, {}, [](const Station& s) { return s.origin.row; }).origin.name(),
      isHole ? -sum : sum,
      isHole && sum == 4 ? "They are mirrored against those of the curve around it."
                         : "They cross or double back.");
  }
  for (std::size_t k = 0; k < loop.size(); ++k)
  {
    if (const double turn = plane::turnAt(ring, k); indexTurnAt(loop, k) == 1 && turn < 1e-9)
    {
      throw InputError("No unfolded grid exists: {} is a corner of the grid, but the boundary has "
                       "an angle of {:.0f} degrees there, at ({:g}, {:g}), and one cell fills less "
                       "than 180. Move the corner to a convex point.",
                       loop[k].origin.name(), 180 - turn / plane::radians(1), ring[k].x(),
                       ring[k].y());
    }
  }
}

void startAtLowestIndex(Stations& loop)
{
  const auto key = [](const Station& station) { return std::pair(station.index, station.node); };
  std::rotate(loop.begin(), std::ranges::min_element(loop, {}, key), loop.end());
}

Stations orientedHole(Stations hole, bool mirrored)
{
  if (mirrored)
  {
    negateI(hole);
  }
  const plane::Ring ring = ringOf(hole);
  const double area = plane::signedArea(ring);
  const bool isFlat = std::abs(area) < 1e-13 * std::pow(plane::perimeter(ring), 2);
  if ((isFlat ? indexArea(hole) : area) > 0)
  {
    std::ranges::reverse(hole);
  }
  checkTurns(hole, true);
  startAtLowestIndex(hole);
  return hole;
}

IndexedRegion orientedShell(Stations shell)
{
  if (plane::signedArea(ringOf(shell)) < 0)
  {
    std::ranges::reverse(shell);
  }
  const bool mirrored = indexArea(shell) < 0;
  if (mirrored)
  {
    negateI(shell);
  }
  checkTurns(shell, false);
  startAtLowestIndex(shell);
  return {{std::move(shell)}, mirrored};
}

std::vector<IndexedRegion> nestLoops(const std::vector<Stations>& loops)
{
  std::vector<plane::Ring> rings(loops.size());
  std::ranges::transform(loops, rings.begin(), ringOf);
  const std::vector<int> shells = plane::shellsOfHoles(rings);
  std::vector<IndexedRegion> regions;
  for (int shell = 0; shell < std::ssize(loops); ++shell)
  {
    if (shells[shell] >= 0)
    {
      continue;
    }
    IndexedRegion& region = regions.emplace_back(orientedShell(loops[shell]));
    for (std::size_t hole = 0; hole < loops.size(); ++hole)
    {
      if (shells[hole] == shell)
      {
        region.loops.push_back(orientedHole(loops[hole], region.mirrored));
      }
    }
  }
  return regions;
}

/// The domain cannot lie twice on one side of an edge, as it does where curves overlap.
void checkNoEdgeRepeats(const std::vector<IndexedRegion>& regions)
{
  std::map<std::pair<int, int>, const Station*> passed;
  for (const IndexedRegion& region : regions)
  {
    for (const Stations& loop : region.loops)
    {
      for (std::size_t k = 0; k < loop.size(); ++k)
      {
        const std::pair edge(loop[k].node, loop[(k + 1) % loop.size()].node);
        if (const auto [first, isNew] = passed.emplace(edge, &loop[k]); !isNew)
        {
          throwCrossing(*first->second, loop[k]);
        }
      }
    }
  }
}

} // namespace

int indexTurnAt(const Stations& loop, std::size_t k)
{
  const GridIndex& before = loop[(k + loop.size() - 1) % loop.size()].index;
  const GridIndex& at = loop[k].index;
  const GridIndex& after = loop[(k + 1) % loop.size()].index;
  return before == after
           ? -2
           : (at[0] - before[0]) * (after[1] - at[1]) - (at[1] - before[1]) * (after[0] - at[0]);
}

TracedBoundary traceBoundary(NodeCurves curves)
{
  TracedBoundary traced;
  traced.nodes = weldStations(curves);
  checkNoEdgesCross(curves);
  checkNoCrossingAtNodes(curves);
  traced.edges = classifyEdges(curves);
  traced.regions = nestLoops(curves.loops);
  checkNoEdgeRepeats(traced.regions);
  traced.walls = std::move(curves.walls);
  return traced;
}

} // namespace kerf
