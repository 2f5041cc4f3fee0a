#include "BlockGrid/Filling/Level.h"

#include "BlockGrid/Filling/Targets.h"
#include "BlockGrid/InParallel.h"
#include "BlockGrid/Plane.h"

namespace kerf
{
namespace
{

void numberLevelNodes(const BlockLayout& layout, GridLevel& level)
{
  std::vector<int> numbers(layout.nodeCount, -1);
  for (int block = 0; block < std::ssize(layout.blocks); ++block)
  {
    const std::vector<int>& columns = level.lines[block][0];
    const std::vector<int>& rows = level.lines[block][1];
    const auto at = [&](int i, int j) -> int&
    { return numbers[layout.blocks[block].node(columns[i], rows[j])]; };
    for (int j = 0; j < std::ssize(rows); ++j)
    {
      for (int i = 0; i < std::ssize(columns); ++i)
      {
        if (int& number = at(i, j); number < 0)
        {
          number = static_cast<int>(level.layoutNodes.size());
          level.layoutNodes.push_back(static_cast<int>(&number - numbers.data()));
        }
        if (i > 0 && j > 0)
        {
          std::ranges::copy(std::array{at(i - 1, j - 1), at(i, j - 1), at(i, j), at(i - 1, j)},
                            &level.tails[4 * level.cellAt(block, i - 1, j - 1)]);
        }
      }
    }
  }
  level.roles.reserve(level.layoutNodes.size());
  level.given.reserve(level.layoutNodes.size());
  for (const int node : level.layoutNodes)
  {
    level.roles.push_back(layout.role(node));
    level.given.push_back(layout.role(node) == NodeRole::Free ? Vec2::Zero()
                                                              : layout.given[node].position);
  }
}

/// The half-edge of `level` that holds an edge of the layout.
int halfEdgeHolding(const GridLevel& level, const SideEdge& edge)
{
  const std::vector<int>& along = level.lines[edge.block][edge.side % 2];
  const auto after = std::ranges::upper_bound(along, edge.k);
  return level.sideEdge(edge.block, edge.side, static_cast<int>(after - along.begin()) - 1);
}

void linkBlockCells(const BlockLayout& layout, int block, GridLevel& level)
{
  const int width = level.cellsAlong(block, 0);
  for (int cell = level.firstCells[block]; cell < level.firstCells[block + 1]; ++cell)
  {
    std::ranges::copy(std::array{4 * (cell - width) + 2, 4 * (cell + 1) + 3, 4 * (cell + width),
                                 4 * (cell - 1) + 1},
                      &level.twins[4 * cell]);
  }
  for (int side = 0; side < 4; ++side)
  {
    for (int k = 0; k < level.cellsAlong(block, side % 2); ++k)
    {
      const SideEdge first{block, side, level.lines[block][side % 2][k]};
      const Contact& contact = layout.contacts[block][side][first.k];
      const int edge = halfEdgeHolding(level, first);
      level.twins[edge] = contact.across.block < 0 ? -1 : halfEdgeHolding(level, contact.across);
      level.kinds[edge] = contact.kind;
      if (contact.kind != EdgeKind::Inner)
      {
        level.givenEdges.push_back(edge);
      }
    }
  }
}

} // namespace

GridLevel makeLevel(const BlockLayout& layout, std::vector<KeptLines> lines, TargetSpacing spacing)
{
  GridLevel level;
  level.lines = std::move(lines);
  level.firstCells = {0};
  for (int block = 0; block < std::ssize(level.lines); ++block)
  {
    level.firstCells.push_back(level.cellAt(block, 0, level.cellsAlong(block, 1)));
  }
  level.tails.resize(4 * std::size_t(level.firstCells.back()));
  level.twins.resize(level.tails.size());
  level.kinds.resize(level.tails.size(), EdgeKind::Inner);
  numberLevelNodes(layout, level);
  for (int block = 0; block < std::ssize(level.lines); ++block)
  {
    linkBlockCells(layout, block, level);
  }
  level.targets = targetSizes(level, spacing);
  return level;
}

double scaledJacobian(const std::array<Vec2, 4>& corners)
{
  double least = 1.0;
  Vec2 before = (corners[0] - corners[3]).normalized();
  for (int k = 0; k < 4; ++k)
  {
    const Vec2 after = (corners[(k + 1) % 4] - corners[k]).normalized();
    const double sine = plane::cross(before, after);
    least = std::isnan(sine) ? -1.0 : std::min(least, sine);
    before = after;
  }
  return least;
}

double scaledJacobian(const GridLevel& level, const Positions& positions, int cell)
{
  const int* nodes = &level.tails[4 * cell];
  return scaledJacobian(
    {positions[nodes[0]], positions[nodes[1]], positions[nodes[2]], positions[nodes[3]]});
}

std::vector<int> cellsBelow(const GridLevel& level, const Positions& positions, double least)
{
  std::vector<char> isBelow(level.cellCount());
  inParallel(level.cellCount(), 4096,
             [&](int cell)
             { isBelow[cell] = scaledJacobian(level, positions, cell) <= least ? 1 : 0; });
  std::vector<int> cells;
  for (int cell = 0; cell < level.cellCount(); ++cell)
  {
    if (isBelow[cell] != 0)
    {
      cells.push_back(cell);
    }
  }
  return cells;
}

} // namespace kerf
