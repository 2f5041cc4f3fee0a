#include "Polygon/Nesting.h"

#include "Polygon/Interior.h"

#include <numeric>

namespace kerf::polygon
{
namespace
{

/// With more comparisons for each edge, a sweep is faster.
constexpr std::size_t mostComparisonsPerEdge = 4;

/// An edge that runs the way of the sweep, and so has its polygon above it.
struct FloorEdge
{
  Index from = noIndex;
  Index to = noIndex;
  Index walk = noIndex;
};

struct LooseHole
{
  Index first; ///< Its first vertex in the sweep.
  Index walk;
  FloorEdge floor = {};
};

void forEachFloorEdge(const Lists<Index>& walks, const auto& visit)
{
  for (Index walk = 0; walk < walks.size(); ++walk)
  {
    for (Index from = walks[walk].back(); const Index to : walks[walk])
    {
      if (from < to)
      {
        visit(FloorEdge{from, to, walk});
      }
      from = to;
    }
  }
}

/// For two edges that are on the sweep line together.
bool liesAbove(const FloorEdge& a, const FloorEdge& b, std::span<const Point> vertices)
{
  if (a.from < b.from)
  {
    return !liesAbove(b, a, vertices);
  }
  return turn(vertices[b.from], vertices[b.to], vertices[a.from == b.from ? a.to : a.from]) > 0;
}

} // namespace

void nestHoles(const Lists<Index>& walks, std::span<const Point> vertices,
               std::span<Index> polygonOfWalk, Progress& progress)
{
  std::vector<LooseHole> holes;
  Array<Index> holesBefore(vertices.size() + 1, 0);
  for (Index walk = 0; walk < walks.size(); ++walk)
  {
    if (polygonOfWalk[walk] == noIndex)
    {
      holes.push_back({std::ranges::min(walks[walk]), walk});
      ++holesBefore[holes.back().first + 1];
    }
  }
  std::ranges::sort(holes, {}, &LooseHole::first);
  std::partial_sum(holesBefore.begin(), holesBefore.end(), holesBefore.begin());
  const auto holesPassedBy = [&](const FloorEdge& edge)
  {
    return std::span(holes.data() + holesBefore[edge.from + 1],
                     holes.data() + holesBefore[edge.to]);
  };

  std::size_t comparisons = 0;
  forEachFloorEdge(walks,
                   [&](const FloorEdge& edge) { comparisons += holesPassedBy(edge).size(); });
  if (comparisons > mostComparisonsPerEdge * walks.items.size())
  {
    sweepInterior(walks, vertices, polygonOfWalk, nullptr, progress);
    return;
  }
  const auto offer = [&](const FloorEdge& edge)
  {
    for (LooseHole& hole : holesPassedBy(edge))
    {
      if (turn(vertices[edge.from], vertices[edge.to], vertices[hole.first]) > 0 &&
          (hole.floor.walk == noIndex || liesAbove(edge, hole.floor, vertices)))
      {
        hole.floor = edge;
      }
    }
  };
  forEachFloorEdge(walks, offer);
  for (const LooseHole& hole : holes) // One whose floor is another hole comes after that.
  {
    polygonOfWalk[hole.walk] = polygonOfWalk[hole.floor.walk];
  }
}

} // namespace kerf::polygon
