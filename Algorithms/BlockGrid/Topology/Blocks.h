#pragma once

#include "BlockGrid/Topology/Tracing.h"

namespace kerf
{

/// A right-handed rectangle of cells. Its sides are numbered counter-clockwise from j = 0.
struct GridBlock
{
  GridIndex first{};      ///< The indices of its first node.
  GridIndex cells{};      ///< How many along i and j.
  std::vector<int> nodes; ///< With i fastest.
  bool mirrored = false;  ///< `first` has the user's i negated.

  [[nodiscard]] int node(int i, int j) const { return nodes[j * (cells[0] + 1) + i]; }
  [[nodiscard]] int cellCount() const { return cells[0] * cells[1]; }

  /// The nodes of a cell, counter-clockwise. Cells are numbered with i fastest.
  [[nodiscard]] std::array<int, 4> corners(int cell) const
  {
    const int* low = &nodes[cell + cell / cells[0]];
    return {low[0], low[1], low[cells[0] + 2], low[cells[0] + 1]};
  }

  /// The place in the block of the node `k` steps along `side`, the way that i or j grows.
  [[nodiscard]] GridIndex onSide(int side, int k) const
  {
    return side % 2 == 0 ? GridIndex{k, side == 0 ? 0 : cells[1]}
                         : GridIndex{side == 3 ? 0 : cells[0], k};
  }
  [[nodiscard]] int sideNode(int side, int k) const
  {
    const auto [i, j] = onSide(side, k);
    return node(i, j);
  }
};

/// The edge from node `k` to node `k + 1` of a block's side.
struct SideEdge
{
  int block = -1;
  int side = 0;
  int k = 0;
};

/// What lies across an edge on the side of a block.
struct Contact
{
  EdgeKind kind = EdgeKind::Inner;
  SideEdge across; ///< No block if it is a wall.
};

/// The contacts of a block, by side and edge.
using BlockContacts = std::array<std::vector<Contact>, 4>;

/// Matches the sides of `blocks` by their nodes. `edges` holds those that are not inner edges.
std::vector<BlockContacts> findContacts(const std::vector<GridBlock>& blocks,
                                        const std::map<NodePair, EdgeKind>& edges);

/// Whether the indices along two sides in contact grow the same way.
inline bool runTogether(int side, int otherSide)
{
  return (side < 2) != (otherSide < 2);
}

enum class NodeRole : unsigned char
{
  Free,
  OnCut, ///< The user placed it, but it may move.
  Fixed
};

/// The blocks of a domain, with one node for each place, across all borders and cuts.
struct BlockLayout
{
  std::vector<GridBlock> blocks;
  std::vector<BlockContacts> contacts;
  std::vector<Station> given; ///< The boundary's nodes, which come first.
  std::vector<NodeRole> givenRoles;
  int nodeCount = 0;

  [[nodiscard]] NodeRole role(int node) const
  {
    return node < std::ssize(given) ? givenRoles[node] : NodeRole::Free;
  }
};

/// Splits the domain into blocks at its concave corners, slits and walls.
/// Throws InputError, naming the row, if the indices enclose no domain or more than `maxCells`.
BlockLayout layOutBlocks(const TracedBoundary& boundary, double maxCells);

} // namespace kerf
