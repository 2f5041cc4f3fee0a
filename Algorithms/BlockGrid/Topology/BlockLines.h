// Splits the blocks of a layout further, along whole grid lines.
#pragma once

#include "BlockGrid/Topology/Blocks.h"

#include <set>

namespace kerf
{

/// The line of a block on which the index of `axis` is `k`, counted from the block's first node.
struct BlockLine
{
  int block;
  int axis;
  int k;
};

/// The parts of a block between some of its columns and rows, with i fastest.
std::vector<GridBlock> partsOfBlock(const GridBlock& block,
                                    const std::array<std::set<int>, 2>& lines);

/// The lines that would go on into a block from the concave corners and slit tips on its sides.
std::vector<BlockLine> linesFromCorners(const BlockLayout& layout);

/// Makes block borders of the lines, each of which goes on until it meets a wall or a cut.
void splitAlong(std::vector<BlockLine> lines, const std::map<NodePair, EdgeKind>& edges,
                BlockLayout& layout);

} // namespace kerf
