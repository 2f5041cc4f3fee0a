#include "BlockGrid/Topology/BlockLines.h"

namespace kerf
{

std::vector<GridBlock> partsOfBlock(const GridBlock& block,
                                    const std::array<std::set<int>, 2>& lines)
{
  auto [columns, rows] = lines;
  columns.insert({0, block.cells[0]});
  rows.insert({0, block.cells[1]});
  std::vector<GridBlock> parts;
  for (auto south = rows.begin(); std::next(south) != rows.end(); ++south)
  {
    for (auto west = columns.begin(); std::next(west) != columns.end(); ++west)
    {
      GridBlock part{{block.first[0] + *west, block.first[1] + *south},
                     {*std::next(west) - *west, *std::next(south) - *south},
                     {},
                     block.mirrored};
      for (int j = 0; j <= part.cells[1]; ++j)
      {
        for (int i = 0; i <= part.cells[0]; ++i)
        {
          part.nodes.push_back(block.node(*west + i, *south + j));
        }
      }
      parts.push_back(std::move(part));
    }
  }
  return parts;
}

std::vector<BlockLine> linesFromCorners(const BlockLayout& layout)
{
  std::vector<BlockLine> lines;
  for (int block = 0; block < std::ssize(layout.blocks); ++block)
  {
    for (int side = 0; side < 4; ++side)
    {
      const std::vector<Contact>& along = layout.contacts[block][side];
      for (int k = 1; k < std::ssize(along); ++k)
      {
        const Contact& before = along[k - 1];
        if ((before.kind == EdgeKind::Inner || along[k].kind == EdgeKind::Inner) &&
            (before.kind != along[k].kind || before.across.block != along[k].across.block))
        {
          lines.push_back({block, side % 2, k});
        }
      }
    }
  }
  return lines;
}

void splitAlong(std::vector<BlockLine> lines, const std::map<NodePair, EdgeKind>& edges,
                BlockLayout& layout)
{
  std::vector<std::array<std::set<int>, 2>> byBlock(layout.blocks.size());
  while (!lines.empty())
  {
    const auto [block, axis, k] = lines.back();
    lines.pop_back();
    if (k == 0 || k == layout.blocks[block].cells[axis] || !byBlock[block][axis].insert(k).second)
    {
      continue;
    }
    for (const int side : {axis, axis + 2})
    {
      // Indices run the same way on both sides of an inner edge.
      if (const Contact& contact = layout.contacts[block][side][k]; contact.kind == EdgeKind::Inner)
      {
        lines.push_back({contact.across.block, axis, contact.across.k});
      }
    }
  }
  std::vector<GridBlock> parts;
  for (std::size_t block = 0; block < byBlock.size(); ++block)
  {
    std::ranges::move(partsOfBlock(layout.blocks[block], byBlock[block]),
                      std::back_inserter(parts));
  }
  layout.blocks = std::move(parts);
  layout.contacts = findContacts(layout.blocks, edges);
}

} // namespace kerf
