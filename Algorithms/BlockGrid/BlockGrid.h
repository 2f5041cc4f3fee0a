#pragma once

#include "BlockGrid/Smoothing/Placement.h"

namespace kerf
{

enum class BlockSplitting
{
  Fewest,   ///< By a line of constant i from each concave corner.
  Published ///< By lines of both kinds, and again wherever a block's initial grid folds.
};

struct BlockGridOptions
{
  double cellSize = 0.0; ///< For a boundary without indices; 0 is automatic.
  GridSmoothing smoothing = GridSmoothing::Optimal;
  double maxCells = 20e6;
  BlockSplitting splitting = BlockSplitting::Fewest;

  /// For a marked outline: the cells that i and j span. Where it is 0, `cellSize` decides.
  GridIndex cellCounts = {};
};

/// Structured blocks in the plane. Blocks that touch share their nodes, across cuts too.
struct BlockGrid
{
  Positions nodes;
  std::vector<GridBlock> blocks;
  std::map<NodePair, EdgeKind> edges; ///< The walls and cuts.

  [[nodiscard]] std::int64_t cellCount() const;
  [[nodiscard]] double area() const;
};

/// Grids the domain within `boundary`. Every corner of every cell turns left.
/// Throws InputError, naming the row, if the boundary is faulty or no such grid is found.
BlockGrid generateBlockGrid(const GridBoundary& boundary, const BlockGridOptions& options,
                            Progress& progress);

/// Adds the blocks of `other`, which must not overlap `grid`. Boundary nodes at the same place
/// become one, and a wall that both have becomes a cut.
void appendGrid(BlockGrid& grid, const BlockGrid& other);

} // namespace kerf
