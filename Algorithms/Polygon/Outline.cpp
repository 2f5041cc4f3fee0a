#include "Polygon/Outline.h"

#include "Core/Parallel.h"
#include "Polygon/Burial.h"
#include "Polygon/Chains.h"
#include "Polygon/Crop.h"
#include "Polygon/Region.h"

namespace kerf::polygon
{
namespace
{

struct ProjectedCells
{
  Rings faces;
  Rings loops;
  Lists<Point> paths;
};

ProjectedCells projectCells(std::span<const Cell> cells, const Plane& plane)
{
  ProjectedCells projected;
  std::array<std::size_t, 2> pointCounts = {0, 0};
  for (const Cell& cell : cells)
  {
    pointCounts[cell.isFace() ? 0 : 1] += cell.pointIds().size();
  }
  projected.faces.items.reserve(pointCounts[0]);
  projected.loops.items.reserve(pointCounts[1]);

  for (const Cell& cell : cells)
  {
    const std::span<const Id> ids = cell.pointIds();
    if (ids.size() < 2)
    {
      continue;
    }
    const auto project = [&](Id id) { return plane.project(cell.block->points[id]); };
    const bool isClosed = project(ids.front()) == project(ids.back());
    Lists<Point>& lists =
      cell.isFace() ? projected.faces : (isClosed ? projected.loops : projected.paths);
    for (const Id id : ids.first(ids.size() - (isClosed ? 1 : 0)))
    {
      lists.items.push_back(project(id));
    }
    lists.endList();
  }
  return projected;
}

/// Whether a ring turns left, and whether it turns right, anywhere as seen from its middle.
/// If it turns one way alone, then its winding number has that sign everywhere.
std::pair<bool, bool> turnsOf(std::span<const Point> ring)
{
  const Point middle = ring.size() == 3 ? ring[0] : Rectangle::around(ring).centre();
  std::pair turns(false, false);
  Point previous = ring.back();
  for (const Point point : ring)
  {
    const Wide area = turn(middle, std::exchange(previous, point), point);
    turns.first |= area > 0;
    turns.second |= area < 0;
  }
  return turns;
}

/// Rings whose winding number is positive on each face, and zero elsewhere.
Rings madePositive(Rings faces, Progress& progress)
{
  constexpr std::size_t grain = 256;
  std::vector<Rings> replacements((faces.size() + grain - 1) / grain);
  std::vector<char> isReplaced(faces.size());
  const auto mend = [&](std::size_t face)
  {
    const auto [left, right] = turnsOf(faces[face]);
    if (left && right)
    {
      Rings alone;
      alone.add(faces[face]);
      replacements[face / grain].addAll(dissolve(alone, FillRule::NonZero, progress));
      isReplaced[face] = 1;
    }
    else if (right)
    {
      std::ranges::reverse(faces[face]);
    }
  };
  forEach(faces.size(), grain, progress, mend);
  faces.eraseIf([&](Index face) { return isReplaced[face] != 0; });
  replaceBuriedRings(faces);
  for (const Rings& rings : replacements)
  {
    faces.addAll(rings);
  }
  return faces;
}

Outline filledBy(FillRule rule, Rings faces, Rings loops)
{
  if (faces.empty())
  {
    std::swap(faces, loops);
  }
  Rings rings = std::move(faces);
  rings.addAll(loops);
  bool isHeap = rule == FillRule::NonZero || rule == FillRule::Positive;
  for (Index ring = 0; isHeap && ring < rings.size(); ++ring)
  {
    isHeap = !turnsOf(rings[ring]).second;
  }
  if (isHeap)
  {
    replaceBuriedRings(rings);
  }
  return {std::move(rings), rule};
}

Outline autoFilled(Rings faces, Rings loops, Progress& progress)
{
  if (faces.empty())
  {
    return {std::move(loops), FillRule::EvenOdd};
  }
  if (faces.size() == 1 && loops.empty())
  {
    return {std::move(faces), FillRule::NonZero};
  }
  Rings rings = madePositive(std::move(faces), progress);
  if (!loops.empty())
  {
    rings.addAll(dissolve(loops, FillRule::EvenOdd, progress));
  }
  return {std::move(rings), FillRule::NonZero};
}

} // namespace

Outline outlineOf(std::span<const Cell> cells, const Plane& plane, FillRule rule,
                  Progress& progress)
{
  auto [faces, loops, paths] = projectCells(cells, plane);
  Chains chains = chainPaths(std::move(paths), plane.gapTolerance());
  loops.addAll(chains.loops);
  Outline outline = rule == FillRule::Auto
                      ? autoFilled(std::move(faces), std::move(loops), progress)
                      : filledBy(rule, std::move(faces), std::move(loops));
  outline.paths = std::move(chains.open);
  outline.looseEnds = std::move(chains.looseEnds);
  return outline;
}

Outline linesOf(std::span<const Cell> cells, const Plane& plane)
{
  auto [faces, loops, open] = projectCells(cells, plane);
  Lists<Point> paths = joinPaths(std::move(open), plane.gapTolerance());
  faces.addAll(loops);
  for (Index ring = 0; ring < faces.size(); ++ring)
  {
    paths.items.push_back(faces[ring].back());
    paths.add(faces[ring]);
  }
  return {.rings = {}, .paths = std::move(paths)};
}

Rings dissolve(const Rings& rings, FillRule rule, Progress& progress)
{
  return ringsAround(findBoundary(rings, {}, {.subjectRule = rule}, progress));
}

} // namespace kerf::polygon
