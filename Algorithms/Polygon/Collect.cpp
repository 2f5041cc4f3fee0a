#include "Polygon/Collect.h"

#include <utility>

namespace kerf::polygon
{
namespace
{

/// An edge as seen from a junction.
struct Spoke
{
  Index edge;
  Index tip;
};

/// The edges at each vertex that more than one edge leaves.
Lists<Spoke> spokesAtJunctions(const Boundary& boundary, const Array<Index>& junctionOf,
                               Index junctionCount)
{
  const auto forEachSpoke = [&](const auto& put)
  {
    for (Index edge = 0; junctionCount > 0 && edge < boundary.edges.size(); ++edge)
    {
      const auto [from, to] = boundary.edges[edge];
      if (junctionOf[from] != noIndex)
      {
        put(junctionOf[from], Spoke{edge, to});
      }
      if (junctionOf[to] != noIndex)
      {
        put(junctionOf[to], Spoke{edge, from});
      }
    }
  };
  return sortIntoLists<Spoke>(junctionCount, forEachSpoke);
}

void linkAtJunction(const Boundary& boundary, Index hub, std::span<Spoke> spokes,
                    Array<Index>& successors)
{
  const Array<Point>& points = boundary.vertices;
  std::sort(spokes.begin(), spokes.end(),
            [&](Spoke a, Spoke b)
            {
              return (a.tip > hub) != (b.tip > hub)
                       ? a.tip > hub
                       : turn(points[hub], points[a.tip], points[b.tip]) > 0;
            });
  Spoke clockwise = spokes.back();
  for (const Spoke spoke : spokes)
  {
    if (boundary.edges[spoke.edge].to == hub)
    {
      successors[spoke.edge] = clockwise.edge;
    }
    clockwise = spoke;
  }
}

/// The edge that follows each edge.
Array<Index> linkEdges(const Boundary& boundary)
{
  Array<Index> leaving(boundary.vertices.size(), noIndex);
  Array<Index> junctionOf(boundary.vertices.size(), noIndex);
  Array<Index> junctions;
  for (Index edge = 0; edge < boundary.edges.size(); ++edge)
  {
    const Index from = boundary.edges[edge].from;
    if (std::exchange(leaving[from], edge) != noIndex && junctionOf[from] == noIndex)
    {
      junctionOf[from] = static_cast<Index>(junctions.size());
      junctions.push_back(from);
    }
  }
  Array<Index> successors(boundary.edges.size());
  std::ranges::transform(boundary.edges, successors.begin(),
                         [&](Edge edge) { return leaving[edge.to]; });
  Lists<Spoke> spokes =
    spokesAtJunctions(boundary, junctionOf, static_cast<Index>(junctions.size()));
  for (Index junction = 0; junction < junctions.size(); ++junction)
  {
    linkAtJunction(boundary, junctions[junction], spokes[junction], successors);
  }
  return successors;
}

/// Adds a ring, starting from its first vertex in the sweep, where its turn shows its direction.
void addContour(std::span<Index> ring, Index walk, std::span<const Point> vertices,
                Contours& contours)
{
  std::rotate(ring.begin(), std::ranges::min_element(ring), ring.end());
  contours.rings.add(ring);
  contours.walkOfRing.push_back(walk);
  contours.isHole.push_back(turn(vertices[ring.back()], vertices[ring[0]], vertices[ring[1]]) < 0);
}

} // namespace

Lists<Index> collectWalks(const Boundary& boundary)
{
  Array<Index> successors = linkEdges(boundary);
  Lists<Index> walks;
  walks.items.reserve(successors.size());
  for (Index first = 0; first < successors.size(); ++first)
  {
    if (successors[first] != noIndex)
    {
      for (Index edge = first; successors[edge] != noIndex;)
      {
        walks.items.push_back(boundary.edges[edge].from);
        edge = std::exchange(successors[edge], noIndex);
      }
      walks.endList();
    }
  }
  return walks;
}

Contours splitWalks(const Lists<Index>& walks, std::span<const Point> vertices)
{
  Contours contours;
  contours.rings.items.reserve(walks.items.size());
  Array<Index> path;
  Array<Index> placeInPath(vertices.size(), noIndex);
  for (Index walk = 0; walk < walks.size(); ++walk)
  {
    for (const Index vertex : walks[walk])
    {
      if (const Index place = placeInPath[vertex]; place < path.size() && path[place] == vertex)
      {
        addContour(std::span(path).subspan(place), walk, vertices, contours);
        path.resize(place);
      }
      placeInPath[vertex] = static_cast<Index>(path.size());
      path.push_back(vertex);
    }
    addContour(path, walk, vertices, contours);
    path.clear();
  }
  return contours;
}

} // namespace kerf::polygon
