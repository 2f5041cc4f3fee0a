#include "BlockGrid/OutlineLosses.h"

#include "Geometry/BoxTree.h"

#include <fmt/core.h>

namespace kerf
{
namespace
{

/// The point of the outlines that is furthest from the grid's walls, and that distance.
std::pair<Vec2, double> furthestFromWalls(const std::vector<OutlineRegion>& regions,
                                          const BlockGrid& grid)
{
  const auto inSpace = [](const Vec2& point) { return Vec3(point.x(), point.y(), 0); };
  std::vector<NodePair> walls;
  std::vector<Box> boxes;
  for (const auto& [edge, kind] : grid.edges)
  {
    if (kind == EdgeKind::Wall)
    {
      walls.push_back(edge);
      boxes.emplace_back(inSpace(grid.nodes[edge.first])).extend(inSpace(grid.nodes[edge.second]));
    }
  }
  const BoxTree tree(boxes);
  std::pair furthest(Vec2(0, 0), 0.0);
  NodePair nearest = walls[0]; // That of the last point is a good first guess.
  const auto measure = [&](const OutlineVertex& vertex)
  {
    const auto distanceTo = [&](const NodePair& wall)
    {
      return plane::distanceToSegment(vertex.position, grid.nodes[wall.first],
                                      grid.nodes[wall.second]);
    };
    double least = distanceTo(nearest);
    const auto mayBeNearer = [&](const Box& box)
    { return least > furthest.second && box.exteriorDistance(inSpace(vertex.position)) < least; };
    tree.search(mayBeNearer,
                [&](std::uint32_t place)
                {
                  const NodePair& wall = walls[tree.order()[place]];
                  nearest = distanceTo(wall) < least ? wall : nearest;
                  least = distanceTo(nearest);
                });
    furthest = least > furthest.second ? std::pair(vertex.position, least) : furthest;
  };
  for (const OutlineRegion& region : regions)
  {
    for (const OutlineRing& ring : region)
    {
      std::ranges::for_each(ring, measure);
    }
  }
  return furthest;
}

} // namespace

void warnOfLosses(const std::vector<OutlineRegion>& regions, const BlockGrid& grid, double cellSize,
                  Progress& progress)
{
  double area = 0.0;
  std::ranges::for_each(regions, [&](const OutlineRegion& region) { area += areaOf(region); });
  if (const double miss = std::abs(grid.area() / area - 1); miss > toleratedAreaMiss)
  {
    progress.warn(fmt::format("Cells of size {:g} cut across the outline's bends, and miss its "
                              "area by {:.1f} %. Lower CellSize.",
                              cellSize, 100 * miss));
  }
  else if (const auto [place, distance] = furthestFromWalls(regions, grid); distance > cellSize)
  {
    progress.warn(fmt::format("Inlets or spits that are too narrow for cells of size {:g} are left "
                              "out. The longest is {:.3g} long, and ends at ({:g}, {:g}). Lower "
                              "CellSize to keep them.",
                              cellSize, distance, place.x(), place.y()));
  }

  constexpr std::int64_t fewCells = 10;
  if (const std::int64_t blocks = std::ssize(grid.blocks);
      blocks > std::ssize(regions) && grid.cellCount() < blocks * std::min(blocks, fewCells))
  {
    progress.warn(
      fmt::format("The outline is split into {} blocks with only {} cells in all. For "
                  "larger blocks, lower CellSize, smooth the outline or mark its corners.",
                  blocks, grid.cellCount()));
  }
}

} // namespace kerf
