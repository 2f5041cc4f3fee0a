// The features of a file as valid polygons, each in a plane of its own.
#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Polygon/Boolean.h"
#include "Polygon/Operands.h"

namespace kerf::polygon
{
namespace
{

/// Gives a region's vertices the points that they came from. If it has other vertices too, only the
/// lattice keeps it valid, and so just the heights are restored.
void restorePoints(std::span<const Cell> cells, const Plane& plane, PlacedRegion& placed)
{
  const Array<Point>& vertices = placed.region.vertices;
  std::vector<const Vec3*> origins(vertices.size());
  for (const Cell& cell : cells)
  {
    for (const Id id : cell.pointIds())
    {
      const Point point = plane.project(cell.block->points[id]);
      if (const auto found = std::lower_bound(vertices.begin(), vertices.end(), point);
          found != vertices.end() && *found == point)
      {
        origins[found - vertices.begin()] = &cell.block->points[id];
      }
    }
  }
  const bool allAreOld = std::ranges::count(origins, nullptr) == 0;
  for (std::size_t k = 0; k < origins.size(); ++k)
  {
    if (allAreOld)
    {
      placed.points[k] = *origins[k];
    }
    else if (origins[k] != nullptr)
    {
      placed.points[k][plane.droppedAxis()] = (*origins[k])[plane.droppedAxis()];
    }
  }
}

/// Twice the area that a ring winds around.
Wide doubledAreaOf(std::span<const Point> ring)
{
  Wide sum = 0;
  for (std::size_t k = 2; k < ring.size(); ++k)
  {
    sum += turn(ring[0], ring[k - 1], ring[k]);
  }
  return sum;
}

/// Whether a boundary holds the area that a shell and its holes claim. It does not if a ring
/// crosses itself, holes overlap, or a hole leaves the shell.
bool hasClaimedArea(const Boundary& boundary, std::span<const Cell> rings, const Plane& plane)
{
  Wide excess = 0;
  for (const auto [from, to] : boundary.edges)
  {
    excess += cross(boundary.vertices[from], boundary.vertices[to]);
  }
  const auto area = static_cast<double>(excess);
  std::vector<Point> ring;
  for (const Cell& cell : rings)
  {
    ring.clear();
    for (const Id id : cell.pointIds())
    {
      ring.push_back(plane.project(cell.block->points[id]));
    }
    const Wide claim = doubledAreaOf(ring);
    excess += (claim > 0) == cell.isHole() ? claim : -claim;
  }
  // Rings that touch may cross by a step once they are on the lattice.
  return std::abs(static_cast<double>(excess)) <= 1e-9 * area;
}

struct ResolvedFeature
{
  Boundary boundary;
  std::string openChain = {};
  const Cell* invalidShell = nullptr;
};

/// The union of a feature's loops of lines, and of each of its shells less that shell's holes.
ResolvedFeature shellsLessHoles(std::span<const Cell> cells, const Plane& plane, Progress& progress)
{
  const auto firstFace = std::ranges::find_if(cells, &Cell::isFace);
  const Outline loops = outlineOf({cells.begin(), firstFace}, plane, FillRule::Auto, progress);
  ResolvedFeature resolved = {{}, openChainOf(loops, cells, plane)};
  Rings united = loops.rings.empty() ? Rings() : dissolve(loops.rings, loops.rule, progress);
  for (auto shell = firstFace, end = shell; shell != cells.end(); shell = end)
  {
    end = std::find_if_not(shell + 1, cells.end(), std::mem_fn(&Cell::isHole));
    const Outline outer = outlineOf({shell, shell + 1}, plane, FillRule::Auto, progress);
    const Outline holes = outlineOf({shell + 1, end}, plane, FillRule::Auto, progress);
    resolved.boundary = findBoundary(outer.rings, holes.rings,
                                     {Operation::Difference, outer.rule, holes.rule}, progress);
    if (resolved.invalidShell == nullptr && !hasClaimedArea(resolved.boundary, {shell, end}, plane))
    {
      resolved.invalidShell = &*shell;
    }
    if (shell == cells.begin() && end == cells.end())
    {
      return resolved;
    }
    united.addAll(ringsAround(resolved.boundary));
  }
  resolved.boundary = findBoundary(united, {}, {}, progress);
  return resolved;
}

ResolvedFeature resolveFeature(std::span<const Cell> cells, const Plane& plane, FillRule faceRule,
                               Progress& progress)
{
  const bool hasFaces = std::ranges::any_of(cells, &Cell::isFace);
  if (hasFaces && !cells[0].block->isHole.empty())
  {
    return shellsLessHoles(cells, plane, progress);
  }
  const Outline outline = outlineOf(cells, plane, hasFaces ? faceRule : FillRule::Auto, progress);
  return {findBoundary(outline.rings, {}, {.subjectRule = outline.rule}, progress),
          openChainOf(outline, cells, plane)};
}

} // namespace

Polygons resolveFeatures(Operand operand, const ResolveOptions& options, Progress& progress)
{
  const Lists<Cell> features = byFeature(OperandCells(operand).all());
  std::vector<PlacedRegion> regions(features.size());
  std::vector<std::string> openChains(features.size());
  std::vector<const Cell*> invalidShells(features.size());
  const auto resolve = [&](std::size_t k)
  {
    const Plane plane = Plane::under(features[k]);
    ResolvedFeature resolved = resolveFeature(features[k], plane, options.faceRule, progress);
    openChains[k] = std::move(resolved.openChain);
    invalidShells[k] = resolved.invalidShell;
    regions[k] = place(std::move(resolved.boundary), plane, options.form, progress);
    regions[k].feature = static_cast<int>(k);
    restorePoints(features[k], plane, regions[k]);
  };
  forEach(features.size(), 4, progress, resolve);

  std::erase(openChains, std::string());
  if (!openChains.empty())
  {
    options.skipOpenChains ? progress.warn(openChains[0] + " Open lines are left out.")
                           : requireClosed(openChains[0]);
  }
  std::erase(invalidShells, nullptr);
  if (!invalidShells.empty())
  {
    const Cell& shell = *invalidShells[0];
    progress.warn(fmt::format(
      "{}: {} of {} features have an invalid polygon, whose rings cross or whose holes overlap or "
      "leave the shell. The first has FeatureId {}, and starts at {}. Each is read as its shell "
      "less its holes.",
      shell.block->name, invalidShells.size(), features.size(), shell.feature(),
      describe(shell.block->points[shell.pointIds()[0]])));
  }
  return joinRegions(std::move(regions), options.form);
}

} // namespace kerf::polygon
