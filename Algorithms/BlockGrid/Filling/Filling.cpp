#include "BlockGrid/Filling/Filling.h"

#include "BlockGrid/Filling/Chords.h"
#include "BlockGrid/Plane.h"

namespace kerf
{
namespace
{

/// A node on a wall or cut, seen from one side.
struct BoundaryNode
{
  std::vector<int> fan; ///< The half-edges that leave it, counter-clockwise from the given one.
  double turn;          ///< Of the boundary, to the left: negative where it is concave.
};

BoundaryNode boundaryNodeAt(const GridLevel& level, int givenEdge)
{
  std::vector<int> fan{givenEdge};
  while (level.kinds[GridLevel::turned(fan.back(), 3)] == EdgeKind::Inner)
  {
    fan.push_back(level.twins[GridLevel::turned(fan.back(), 3)]);
  }
  const int before = level.tails[GridLevel::turned(fan.back(), 3)];
  const Vec2& at = level.given[level.tails[givenEdge]];
  const double turn =
    plane::angleBetween(at - level.given[before], level.given[level.head(givenEdge)] - at);
  return {fan, before == level.head(givenEdge) ? -2 * plane::quarterTurn : turn};
}

/// The concave nodes, the sharpest first, and then the others.
std::vector<BoundaryNode> boundaryNodes(const GridLevel& level)
{
  std::vector<BoundaryNode> nodes;
  for (const int edge : level.givenEdges)
  {
    nodes.push_back(boundaryNodeAt(level, edge));
  }
  std::ranges::stable_sort(nodes, {},
                           [](const BoundaryNode& node) { return std::min(node.turn, -1e-6); });
  return nodes;
}

void drawBlockBorders(const GridLevel& level, ChordCanvas& canvas)
{
  for (int block = 0; block < std::ssize(level.lines); ++block)
  {
    const int last = level.cellsAlong(block, 0) - 1;
    for (int j = 0; j < level.cellsAlong(block, 1); ++j)
    {
      canvas.drawBent(4 * level.cellAt(block, last, j) + 1);
    }
  }
  for (int block = 0; block < std::ssize(level.lines); ++block)
  {
    for (int i = 0; i < level.cellsAlong(block, 0); ++i)
    {
      canvas.drawBent(level.sideEdge(block, 0, i));
    }
  }
}

/// Shoots from every known node, until no chord is left to draw.
void drawFromAnywhere(const GridLevel& level, ChordCanvas& canvas, bool forced, Progress& progress)
{
  for (bool drew = true; drew;)
  {
    drew = false;
    for (int edge = 0; edge < std::ssize(level.tails); ++edge)
    {
      drew = canvas.draw({edge}, forced) || canvas.draw({edge, true}, forced) || drew;
    }
    progress.check();
  }
}

Positions fillOnce(const GridLevel& level, const SegmentTree& boundary,
                   const std::vector<BoundaryNode>& nodes, const std::vector<int>& splits,
                   Progress& progress)
{
  ChordCanvas canvas(level, boundary);
  drawBlockBorders(level, canvas);
  for (const int split : splits)
  {
    std::ranges::for_each(nodes[split].fan, [&](int edge) { canvas.drawBent(edge); });
  }
  for (const bool diagonal : {false, true})
  {
    for (const BoundaryNode& node : nodes)
    {
      std::ranges::for_each(node.fan, [&](int edge) { canvas.draw({edge, diagonal}); });
    }
  }
  drawFromAnywhere(level, canvas, false, progress);
  drawFromAnywhere(level, canvas, true, progress);
  return canvas.positions();
}

/// The concave node nearest to `point` through which no split has been tried, or -1.
int nearestConcave(const GridLevel& level, const std::vector<BoundaryNode>& nodes,
                   const std::vector<int>& tried, const Vec2& point)
{
  const auto distance = [&](int k)
  { return (level.given[level.tails[nodes[k].fan[0]]] - point).norm(); };
  int nearest = -1;
  for (int k = 0; k < std::ssize(nodes) && nodes[k].turn < -1e-6; ++k)
  {
    if (std::ranges::count(tried, k) == 0 && (nearest < 0 || distance(k) < distance(nearest)))
    {
      nearest = k;
    }
  }
  return nearest;
}

BlockLine lineOf(const GridLevel& level, int edge)
{
  const auto after = std::ranges::upper_bound(level.firstCells, edge / 4);
  const int block = static_cast<int>(after - level.firstCells.begin()) - 1;
  const int cell = edge / 4 - level.firstCells[block];
  const int axis = 1 - edge % 2;
  const int k = axis == 0 ? cell % level.cellsAlong(block, 0) : cell / level.cellsAlong(block, 0);
  return {block, axis, level.lines[block][axis][k + (edge % 4 == 1 || edge % 4 == 2 ? 1 : 0)]};
}

} // namespace

FilledBlocks fillBlocks(const GridLevel& level, Progress& progress)
{
  constexpr std::size_t mostSplits = 3;
  const SegmentTree boundary = givenSegments(level);
  const std::vector<BoundaryNode> nodes = boundaryNodes(level);
  std::vector<int> splits;
  Positions best = fillOnce(level, boundary, nodes, splits, progress);
  std::vector<int> folds = cellsBelow(level, best, 0.0);
  std::size_t usefulSplits = 0;
  while (!folds.empty() && splits.size() < mostSplits)
  {
    const Vec2 fold = best[level.tails[4 * folds[folds.size() / 2]]];
    if (splits.emplace_back(nearestConcave(level, nodes, splits, fold)) < 0)
    {
      break;
    }
    Positions next = fillOnce(level, boundary, nodes, splits, progress);
    if (std::vector<int> left = cellsBelow(level, next, 0.0); left.size() < folds.size())
    {
      best = std::move(next);
      folds = std::move(left);
      usefulSplits = splits.size();
    }
  }
  FilledBlocks filled{std::move(best), {}};
  for (const int split : std::span(splits).first(usefulSplits))
  {
    for (const int edge : nodes[split].fan)
    {
      filled.splits.push_back(lineOf(level, edge));
    }
  }
  return filled;
}

bool hasSoundBoundary(const GridLevel& level)
{
  const auto isFlatCorner = [&](int edge)
  {
    const BoundaryNode node = boundaryNodeAt(level, edge);
    return node.fan.size() == 1 && node.turn < 1e-9;
  };
  return std::ranges::none_of(level.givenEdges, isFlatCorner) &&
         !givenSegments(level).firstCrossing();
}

} // namespace kerf
