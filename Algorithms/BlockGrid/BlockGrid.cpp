#include "BlockGrid/BlockGrid.h"

#include "BlockGrid/Filling/Filling.h"
#include "BlockGrid/Indexing/Proposals.h"
#include "BlockGrid/OutlineLosses.h"
#include "Core/Error.h"

#include <exception>
#include <numeric>

namespace kerf
{
namespace
{

/// Half-edges and matrix entries are numbered with 32 bits.
constexpr double mostCellsPossible = 200e6;

void checkGridInput(const GridBoundary& boundary, const BlockGridOptions& options)
{
  if (boundary.curves.empty() || std::ranges::any_of(boundary.curves, &BoundaryCurve::empty))
  {
    throw InputError("The input has no boundary. Give it polylines, polygons or a table of rows.");
  }
  if (!(options.cellSize >= 0) || !std::isfinite(options.cellSize))
  {
    throw InputError("CellSize is {}. It must be positive, or 0 for automatic.", options.cellSize);
  }
  if (std::ranges::min(options.cellCounts) < 0)
  {
    throw InputError("CellCounts is {}, {}. Each must be positive, or 0 to go by CellSize.",
                     options.cellCounts[0], options.cellCounts[1]);
  }
  if (options.cellCounts != GridIndex{} && boundary.kind != GridBoundary::Kind::Marked)
  {
    throw InputError("CellCounts needs an outline with marked corners. Mark them, or set it to 0.");
  }
  for (const BoundaryCurve& curve : boundary.curves)
  {
    for (const BoundaryRow& row : curve)
    {
      if (!row.position.allFinite() || row.position.lpNorm<1>() > 1e30 ||
          !std::isfinite(row.radius))
      {
        throw InputError("A number in {} is not finite, or is beyond 1e30.", row.origin.name());
      }
    }
  }
}

void requireNoFold(const BlockLayout& layout, const GridLevel& level, const Positions& positions)
{
  const std::vector<int> folds = cellsBelow(level, positions, 1e-13);
  if (folds.empty())
  {
    return;
  }
  const int worst =
    std::ranges::min(folds, {}, [&](int cell) { return scaledJacobian(level, positions, cell); });
  const Vec2& place = positions[level.tails[4 * worst]];
  const Station nearest = std::ranges::min(
    layout.given, {}, [&](const Station& s) { return (s.position - place).norm(); });
  throw InputError("No unfolded grid was found for these indices: {} of {} cells stay folded, the "
                   "worst at ({:g}, {:g}), near {} and the indices ({}, {}). Add cells there, or "
                   "move a corner.",
                   folds.size(), level.cellCount(), place.x(), place.y(), nearest.origin.name(),
                   nearest.index[0], nearest.index[1]);
}

BlockGrid assembleGrid(const TracedBoundary& boundary, BlockLayout layout, const GridLevel& level,
                       Positions positions)
{
  std::vector<int> numbers(layout.nodeCount, -1);
  for (int node = 0; node < level.nodeCount(); ++node)
  {
    numbers[level.layoutNodes[node]] = node;
  }
  BlockGrid grid{std::move(positions), std::move(layout.blocks), {}};
  for (GridBlock& block : grid.blocks)
  {
    std::ranges::transform(block.nodes, block.nodes.begin(),
                           [&](int node) { return numbers[node]; });
  }
  for (const auto& [edge, kind] : boundary.edges)
  {
    grid.edges[nodePair(numbers[edge.first], numbers[edge.second])] = kind;
  }
  return grid;
}

/// Splits along both index directions, and makes block borders of the control step's lines.
void splitAsPublished(const TracedBoundary& traced, TargetSpacing spacing, BlockLayout& layout,
                      Progress& progress)
{
  constexpr int mostRounds = 4; // The barrier method removes the folds that are left.
  splitAlong(linesFromCorners(layout), traced.edges, layout);
  for (std::size_t round = 0, blocks = 0; round < mostRounds && blocks < layout.blocks.size();
       ++round)
  {
    blocks = layout.blocks.size();
    const GridHierarchy hierarchy = buildHierarchy(layout, spacing, progress);
    splitAlong(fillBlocks(hierarchy.levels[levelToFill(hierarchy)], progress).splits, traced.edges,
               layout);
  }
}

BlockGrid gridIndexedBoundary(const GridBoundary& boundary, const BlockGridOptions& options,
                              TargetSpacing spacing, Progress& progress)
{
  const TracedBoundary traced = traceBoundary(expandCurves(boundary, options.maxCells));
  BlockLayout layout = layOutBlocks(traced, options.maxCells);
  if (options.splitting == BlockSplitting::Published)
  {
    splitAsPublished(traced, spacing, layout, progress);
  }
  const GridHierarchy hierarchy = buildHierarchy(layout, spacing, progress);
  Positions positions = placeNodes(hierarchy, options.smoothing, progress);
  requireNoFold(layout, hierarchy.levels[0], positions);
  return assembleGrid(traced, std::move(layout), hierarchy.levels[0], std::move(positions));
}

double worstCorner(const BlockGrid& grid)
{
  double worst = 1.0;
  for (const GridBlock& block : grid.blocks)
  {
    for (int cell = 0; cell < block.cellCount(); ++cell)
    {
      const auto [a, b, c, d] = block.corners(cell);
      worst = std::min(
        worst, scaledJacobian({grid.nodes[a], grid.nodes[b], grid.nodes[c], grid.nodes[d]}));
    }
  }
  return worst;
}

/// The grid of the first proposal that has a fair one, or the best that a bounded effort finds.
/// If no proposal has a grid, the first one's error is thrown.
BlockGrid bestProposedGrid(const OutlineRegion& region, const BlockGridOptions& options,
                           Progress& progress)
{
  const double fairCorner = std::min(0.12, sharpestAngle(region) / 2);
  const auto score = [](const BlockGrid& grid)
  { return grid.blocks.empty() ? 0.0 : worstCorner(grid) / double(grid.blocks.size()); };
  std::exception_ptr firstError;
  BlockGrid best;
  std::int64_t effort = 0;
  for (const IndexProposal& propose : proposeIndices(region, options.cellSize, options.cellCounts))
  {
    try
    {
      progress.check();
      const GridBoundary indexed = propose();
      // Two curves make a block at least, so a proposal with many cannot beat the best.
      if (indexed.curves.empty() || score(best) * double(indexed.curves.size()) > 2)
      {
        continue;
      }
      BlockGrid grid = gridIndexedBoundary(indexed, options, TargetSpacing::Evened, progress);
      effort += grid.cellCount() + 200 * std::ssize(grid.blocks);
      if (score(grid) > score(best))
      {
        best = std::move(grid);
      }
    }
    catch (const InputError&)
    {
      firstError = firstError ? firstError : std::current_exception();
    }
    if (!best.blocks.empty() && (effort > 50'000 || worstCorner(best) > fairCorner))
    {
      break;
    }
  }
  if (best.blocks.empty() && firstError)
  {
    std::rethrow_exception(firstError);
  }
  if (best.blocks.empty())
  {
    throw InputError("No corners suit a hole in the outline through {}. Mark them.",
                     region[0][0].origin.name());
  }
  return best;
}

/// A few large cells may have no way round the bends between marked corners, so they are halved.
BlockGrid gridRegion(const OutlineRegion& region, BlockGridOptions options, Progress& progress)
{
  options.cellSize = std::min(options.cellSize, perimeterOf(region) / 4);
  for (;; options.cellSize /= 2)
  {
    try
    {
      return bestProposedGrid(region, options, progress);
    }
    catch (const InputError&)
    {
      if (estimateCells(region, options.cellSize) > 200 || options.cellCounts != GridIndex{})
      {
        throw;
      }
    }
  }
}

BlockGrid gridOutline(const GridBoundary& boundary, BlockGridOptions options, Progress& progress)
{
  const std::vector<OutlineRegion> regions = outlineRegions(boundary);
  const auto [columns, rows] = options.cellCounts;
  options.cellSize = columns > 0 && rows > 0 ? std::sqrt(areaOf(regions[0]) / columns / rows)
                     : options.cellSize > 0  ? options.cellSize
                                             : automaticCellSize(regions);
  double cells = 0.0;
  for (const OutlineRegion& region : regions)
  {
    if (std::max(columns, rows) > 0 && !hasAllCorners(region[0], false))
    {
      throw InputError("CellCounts needs whole turns that sum to 4, unlike those through {}.",
                       region[0][0].origin.name());
    }
    cells += estimateCells(region, options.cellSize);
  }
  requireCellCount(std::max<double>(cells, std::max(columns, rows)), options.maxCells);
  BlockGrid grid;
  for (std::size_t k = 0; k < regions.size(); ++k)
  {
    progress.stage(double(k) / double(regions.size()), double(k + 1) / double(regions.size()));
    appendGrid(grid, gridRegion(regions[k], options, progress));
  }
  warnOfLosses(regions, grid, options.cellSize, progress);
  return grid;
}

} // namespace

std::int64_t BlockGrid::cellCount() const
{
  return std::transform_reduce(blocks.begin(), blocks.end(), std::int64_t{0}, std::plus(),
                               std::mem_fn(&GridBlock::cellCount));
}

double BlockGrid::area() const
{
  double doubled = 0.0;
  for (const GridBlock& block : blocks)
  {
    for (int cell = 0; cell < block.cellCount(); ++cell)
    {
      const auto [a, b, c, d] = block.corners(cell);
      doubled += plane::cross(nodes[c] - nodes[a], nodes[d] - nodes[b]);
    }
  }
  return doubled / 2;
}

void appendGrid(BlockGrid& grid, const BlockGrid& other)
{
  const auto key = [](const Vec2& position) { return std::pair(position.x(), position.y()); };
  std::map<std::pair<double, double>, int> onWalls;
  for (const auto& [edge, kind] : grid.edges)
  {
    onWalls.insert(
      {{key(grid.nodes[edge.first]), edge.first}, {key(grid.nodes[edge.second]), edge.second}});
  }
  std::vector<int> numbers;
  numbers.reserve(other.nodes.size());
  for (const Vec2& position : other.nodes)
  {
    const auto same = onWalls.find(key(position));
    numbers.push_back(same == onWalls.end() ? static_cast<int>(grid.nodes.size()) : same->second);
    if (same == onWalls.end())
    {
      grid.nodes.push_back(position);
    }
  }
  for (const GridBlock& block : other.blocks)
  {
    std::ranges::transform(block.nodes, grid.blocks.emplace_back(block).nodes.begin(),
                           [&](int node) { return numbers[node]; });
  }
  for (const auto& [edge, kind] : other.edges)
  {
    if (const auto [at, isNew] =
          grid.edges.emplace(nodePair(numbers[edge.first], numbers[edge.second]), kind);
        !isNew)
    {
      at->second = EdgeKind::Cut;
    }
  }
}

BlockGrid generateBlockGrid(const GridBoundary& boundary, const BlockGridOptions& options,
                            Progress& progress)
{
  checkGridInput(boundary, options);
  BlockGridOptions limited = options;
  limited.maxCells = std::min(options.maxCells, mostCellsPossible);
  return boundary.kind == GridBoundary::Kind::Indexed
           ? gridIndexedBoundary(boundary, limited, TargetSpacing::AsGiven, progress)
           : gridOutline(boundary, limited, progress);
}

} // namespace kerf
