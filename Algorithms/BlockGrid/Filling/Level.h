#pragma once

#include "BlockGrid/Topology/Blocks.h"

namespace kerf
{

/// Node positions.
using Positions = std::vector<Vec2>;

/// The lines of one block that a level keeps, by their i and by their j in the block.
using KeptLines = std::array<std::vector<int>, 2>;

/// The grid at one resolution, as a mesh of quads that runs on across block borders and cuts.
///
/// A cell's corners start at its lowest i and j and run counter-clockwise. Half-edge 4 c + k leads
/// from corner k of cell c to the next, so it runs along i if k is even.
struct GridLevel
{
  std::vector<KeptLines> lines; ///< By block.
  std::vector<int> firstCells;  ///< By block. A block's cells follow with i fastest.

  std::vector<int> tails;      ///< By half-edge: the node that it leaves.
  std::vector<int> twins;      ///< By half-edge: the one that runs back, or -1 at a wall.
  std::vector<EdgeKind> kinds; ///< By half-edge.
  std::vector<int> givenEdges; ///< The half-edges on walls and cuts, in order along each side.

  std::vector<int> layoutNodes; ///< By node: its number in the layout.
  std::vector<NodeRole> roles;  ///< By node.
  Positions given;              ///< By node: where the user put it, unless it is free.

  std::vector<Vec2> targets; ///< By cell: the lengths along i and j that it should have.

  [[nodiscard]] int cellCount() const { return static_cast<int>(tails.size() / 4); }
  [[nodiscard]] int nodeCount() const { return static_cast<int>(roles.size()); }

  /// The half-edge `steps` further around the same cell.
  [[nodiscard]] static int turned(int edge, int steps)
  {
    return (edge & ~3) | ((edge + steps) & 3);
  }
  [[nodiscard]] int head(int edge) const { return tails[turned(edge, 1)]; }
  [[nodiscard]] double target(int edge) const { return targets[edge / 4][edge % 2]; }

  /// The half-edge that goes straight on from `edge`, or -1 if a wall is in the way.
  [[nodiscard]] int ahead(int edge) const
  {
    const int across = twins[turned(edge, 1)];
    return across < 0 ? -1 : turned(across, 1);
  }

  [[nodiscard]] int cellsAlong(int block, int axis) const
  {
    return static_cast<int>(lines[block][axis].size()) - 1;
  }
  [[nodiscard]] int cellAt(int block, int i, int j) const
  {
    return firstCells[block] + j * cellsAlong(block, 0) + i;
  }
  /// The half-edge of the cell `k` steps along a block's `side`, the way that i or j grows.
  [[nodiscard]] int sideEdge(int block, int side, int k) const
  {
    const int across = side == 1 || side == 2 ? cellsAlong(block, 1 - side % 2) - 1 : 0;
    return 4 * (side % 2 == 0 ? cellAt(block, k, across) : cellAt(block, across, k)) + side;
  }
  [[nodiscard]] int nodeAt(int block, int i, int j) const
  {
    const int east = i == cellsAlong(block, 0) ? 1 : 0;
    const int north = j == cellsAlong(block, 1) ? 1 : 0;
    return tails[4 * cellAt(block, i - east, j - north) + (north == 1 ? 3 - east : east)];
  }
};

enum class TargetSpacing
{
  AsGiven, ///< The user chose the boundary's spacing, and the grid carries it inward.
  Evened   ///< It is uneven only because nodes were put on an outline's points.
};

/// The mesh of the given lines of each block, which must meet across the blocks' contacts.
GridLevel makeLevel(const BlockLayout& layout, std::vector<KeptLines> lines, TargetSpacing spacing);

/// The sine of the worst corner of `cell`. The cell is folded unless that is positive.
double scaledJacobian(const GridLevel& level, const Positions& positions, int cell);

/// The cells whose scaled Jacobian is not above `least`.
std::vector<int> cellsBelow(const GridLevel& level, const Positions& positions, double least);

/// The same measure for any quad.
double scaledJacobian(const std::array<Vec2, 4>& corners);

} // namespace kerf
