#include "Polygon/Boolean.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Polygon/Crop.h"
#include "Polygon/Outline.h"

namespace kerf::polygon
{
namespace
{

constexpr std::size_t maxOperandCorners = std::size_t{1} << 29;

std::size_t cellCountOf(Operand operand)
{
  std::size_t count = 0;
  for (const Block& block : operand)
  {
    count += block.lines.size() + block.faces.size();
  }
  return count;
}

void appendCells(Operand operand, Array<Cell>& cells)
{
  std::size_t corners = 0;
  for (const Block& block : operand)
  {
    corners += block.lines.connectivity.size() + block.faces.connectivity.size();
    if (corners > maxOperandCorners)
    {
      throw InputError("{}: the cells have over {} corners. Work on a part at a time.", block.name,
                       maxOperandCorners);
    }
    for (std::size_t index = 0; index < block.lines.size() + block.faces.size(); ++index)
    {
      cells.push_back({&block, index});
    }
  }
}

Lists<Cell> byFeature(std::span<const Cell> cells)
{
  const auto featureOf = [](const Cell& cell) { return cell.block->featureOfCell[cell.index]; };
  const std::size_t count =
    cells.empty() ? 0 : featureOf(std::ranges::max(cells, {}, featureOf)) + 1;
  return sortIntoLists<Cell>(
    count, [&](const auto& put)
    { std::ranges::for_each(cells, [&](const Cell& cell) { put(featureOf(cell), cell); }); });
}

/// Says where the first of an outline's chains is open; empty if all are closed.
std::string openChainOf(const Outline& outline, std::span<const Cell> cells, const Plane& plane)
{
  for (const Cell& cell : outline.looseEnds.empty() ? std::span<const Cell>() : cells)
  {
    for (const Id id : cell.isFace() ? std::span<const Id>() : cell.pointIds())
    {
      if (plane.project(cell.block->points[id]) == outline.looseEnds[0])
      {
        return fmt::format(
          "{}: the lines do not close. There are {} loose ends, one at point {}, {}.",
          cell.block->name, outline.looseEnds.size(), id, describe(cell.block->points[id]));
      }
    }
  }
  return {};
}

void requireClosed(const std::string& openChain)
{
  if (!openChain.empty())
  {
    throw InputError("{} Only closed loops bound a region.", openChain);
  }
}

PlacedRegion place(Boundary boundary, const Plane& plane, OutputForm form, Progress& progress)
{
  Buffer<Vec3> points(boundary.vertices.size());
  std::ranges::transform(boundary.vertices, points.begin(),
                         [&](Point vertex) { return plane.lift(vertex); });
  return {regionWithin(std::move(boundary), form, progress), std::move(points)};
}

/// The steps of a Boolean in a known plane.
struct Combiner
{
  const Plane& plane;
  const BooleanOptions& options;
  Progress& progress;

  /// The outline of each group of cells. Throws for the first one that is not closed.
  [[nodiscard]] std::vector<Outline>
  outlines(const std::vector<std::span<const Cell>>& groups) const
  {
    std::vector<Outline> all(groups.size());
    forEach(groups.size(), 1, progress,
            [&](std::size_t k)
            { all[k] = outlineOf(groups[k], plane, options.fillRule, progress); });
    for (std::size_t k = 0; k < groups.size(); ++k)
    {
      requireClosed(openChainOf(all[k], groups[k], plane));
    }
    return all;
  }

  [[nodiscard]] std::vector<PlacedRegion> whole(std::span<const Cell> subject,
                                                std::span<const Cell> clip) const
  {
    const std::vector<Outline> both = outlines({subject, clip});
    progress.stage(0.1, 0.8);
    Boundary boundary = findBoundary(both[0].rings, both[1].rings,
                                     {options.operation, both[0].rule, both[1].rule}, progress);
    progress.stage(0.8, 1.0);
    std::vector<PlacedRegion> regions;
    regions.push_back(place(std::move(boundary), plane, options.form, progress));
    return regions;
  }

  [[nodiscard]] std::vector<PlacedRegion> eachFeature(const Lists<Cell>& subject,
                                                      std::span<const Cell> clipCells) const
  {
    std::vector<std::span<const Cell>> groups;
    for (Index feature = 0; feature < subject.size(); ++feature)
    {
      groups.push_back(subject[feature]);
    }
    const std::vector<Outline> features = outlines(groups);
    const Outline clip = std::move(outlines({clipCells})[0]);
    const Rings clipRings = dissolve(clip.rings, clip.rule, progress);

    progress.stage(0.2, 1.0);
    std::vector<PlacedRegion> regions = cutFeatures(features, clipRings);
    if (!clipRings.empty() &&
        (options.operation == Operation::Union || options.operation == Operation::Xor))
    {
      regions.push_back(remainderOf(clipRings, features));
    }
    return regions;
  }

  /// The part of each feature that is in the result.
  [[nodiscard]] std::vector<PlacedRegion> cutFeatures(const std::vector<Outline>& features,
                                                      const Rings& clip) const
  {
    std::vector<Rectangle> windows(features.size());
    std::ranges::transform(features, windows.begin(),
                           [](const Outline& feature)
                           { return Rectangle::around(feature.rings.items); });
    const Operation operation =
      options.operation == Operation::Intersection ? options.operation : Operation::Difference;
    std::vector<PlacedRegion> regions(features.size());
    std::atomic<std::size_t> done = 0;
    const auto cut = [&](Index k, const Rings& nearby)
    {
      progress.report(static_cast<double>(done++) / static_cast<double>(features.size()));
      regions[k] =
        place(findBoundary(features[k].rings, nearby, {operation, features[k].rule}, progress),
              plane, options.form, progress);
      regions[k].feature = static_cast<int>(k);
    };
    const Rings nothing;
    forEachCrop(options.operation == Operation::Union ? nothing : clip, windows, cut);
    return regions;
  }

  [[nodiscard]] PlacedRegion remainderOf(const Rings& clip,
                                         const std::vector<Outline>& features) const
  {
    Rings covered;
    for (const Outline& feature : features)
    {
      covered.addAll(dissolve(feature.rings, feature.rule, progress));
    }
    return place(findBoundary(clip, covered, {Operation::Difference}, progress), plane,
                 options.form, progress);
  }
};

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

} // namespace

Polygons combine(Operand subject, Operand clip, const BooleanOptions& options, Progress& progress)
{
  progress.stage(0.0, 0.1);
  Array<Cell> cells;
  cells.reserve(cellCountOf(subject) + cellCountOf(clip));
  appendCells(subject, cells);
  const std::size_t subjectSize = cells.size();
  appendCells(clip, cells);
  const std::span<const Cell> subjectCells = std::span(cells).first(subjectSize);
  const std::span<const Cell> clipCells = std::span(cells).subspan(subjectSize);

  const Plane plane = Plane::through(cells);
  const Combiner combiner = {plane, options, progress};
  return joinRegions(options.keepFeatures ? combiner.eachFeature(byFeature(subjectCells), clipCells)
                                          : combiner.whole(subjectCells, clipCells),
                     options.form);
}

Polygons resolveFeatures(Operand operand, const ResolveOptions& options, Progress& progress)
{
  Array<Cell> allCells;
  appendCells(operand, allCells);
  const Lists<Cell> features = byFeature(allCells);
  std::vector<PlacedRegion> regions(features.size());
  std::vector<std::string> openChains(features.size());
  const auto resolve = [&](std::size_t k)
  {
    const std::span<const Cell> cells = features[k];
    const Plane plane = Plane::under(cells);
    const bool hasFaces = std::ranges::any_of(cells, &Cell::isFace);
    const Outline outline =
      outlineOf(cells, plane, hasFaces ? options.faceRule : FillRule::Auto, progress);
    openChains[k] = openChainOf(outline, cells, plane);
    regions[k] = place(findBoundary(outline.rings, {}, {.subjectRule = outline.rule}, progress),
                       plane, options.form, progress);
    regions[k].feature = static_cast<int>(k);
    restorePoints(cells, plane, regions[k]);
  };
  forEach(features.size(), 4, progress, resolve);

  std::erase(openChains, std::string());
  if (!openChains.empty())
  {
    options.skipOpenChains ? progress.warn(openChains[0] + " Open lines are left out.")
                           : requireClosed(openChains[0]);
  }
  return joinRegions(std::move(regions), options.form);
}

} // namespace kerf::polygon
