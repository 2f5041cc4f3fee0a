#include "BlockGrid/Topology/Blocks.h"

#include "BlockGrid/Plane.h"
#include "BlockGrid/Topology/BlockLines.h"
#include "BlockGrid/Topology/Splitting.h"
#include "Core/Error.h"

#include <limits>
#include <optional>
#include <set>

namespace kerf
{
namespace
{

double enclosedCells(const std::vector<IndexedRegion>& regions)
{
  double cells = 0.0;
  for (const IndexedRegion& region : regions)
  {
    for (const Stations& loop : region.loops)
    {
      for (std::size_t k = 0; k < loop.size(); ++k)
      {
        cells +=
          double(loop[k].index[0]) * (loop[(k + 1) % loop.size()].index[1] - loop[k].index[1]);
      }
    }
  }
  return cells;
}

std::optional<GridIndex> placeIn(const GridBlock& block, const Station& station)
{
  const int i = (block.mirrored ? -station.index[0] : station.index[0]) - block.first[0];
  const int j = station.index[1] - block.first[1];
  const bool inside = i >= 0 && i <= block.cells[0] && j >= 0 && j <= block.cells[1];
  return inside ? std::optional(GridIndex{i, j}) : std::nullopt;
}

/// Lays the walls without thickness onto grid lines, and splits the blocks along those.
class WallSetter
{
public:
  explicit WallSetter(BlockLayout& layout)
    : m_layout(layout)
    , m_lines(layout.blocks.size())
  {
  }

  void setEdge(const Station& from, const Station& to)
  {
    std::optional<Site> best;
    for (int block = 0; block < std::ssize(m_layout.blocks); ++block)
    {
      const std::optional<Site> site = siteIn(block, from, to);
      best = site && (!best || site->distance < best->distance) ? site : best;
    }
    if (!best)
    {
      throw InputError(
        "The open curve at {} is a wall without thickness, but its indices ({}, {}) "
        "lie outside the domain or belong to another place. To close a curve, repeat "
        "its first row.",
        to.origin.name(), to.index[0], to.index[1]);
    }
    const GridBlock& block = m_layout.blocks[best->block];
    m_renamed[block.node(best->from[0], best->from[1])] = from.node;
    m_renamed[block.node(best->to[0], best->to[1])] = to.node;
    const int across = best->from[0] == best->to[0] ? 0 : 1;
    m_lines[best->block][across].insert(best->from[across]);
  }

  [[nodiscard]] std::vector<GridBlock> splitBlocks()
  {
    std::vector<GridBlock> parts;
    for (std::size_t k = 0; k < m_lines.size(); ++k)
    {
      for (GridBlock& part : partsOfBlock(m_layout.blocks[k], m_lines[k]))
      {
        parts.push_back(withWallNodes(std::move(part)));
      }
    }
    return parts;
  }

private:
  struct Site
  {
    int block;
    GridIndex from;
    GridIndex to;
    double distance; ///< Tells apart blocks that have the same indices.
  };

  [[nodiscard]] int renamed(int node) const
  {
    const auto found = m_renamed.find(node);
    return found == m_renamed.end() ? node : found->second;
  }

  [[nodiscard]] std::optional<Site> siteIn(int which, const Station& from, const Station& to) const
  {
    const GridBlock& block = m_layout.blocks[which];
    const auto first = placeIn(block, from);
    const auto second = placeIn(block, to);
    const auto takes = [&](const GridIndex& place, const Station& station)
    {
      const int node = renamed(block.node(place[0], place[1]));
      return node == station.node || node >= std::ssize(m_layout.given);
    };
    if (!first || !second || !takes(*first, from) || !takes(*second, to))
    {
      return std::nullopt;
    }
    const auto end = [&](int side)
    { return m_layout.given[block.sideNode(side, (*first)[0])].position; };
    return Site{which, *first, *second, plane::distanceToSegment(from.position, end(0), end(2))};
  }

  [[nodiscard]] GridBlock withWallNodes(GridBlock block) const
  {
    for (int side = 0; side < 4; ++side)
    {
      for (int k = 0; k <= block.cells[side % 2]; ++k)
      {
        const auto [i, j] = block.onSide(side, k);
        block.nodes[j * (block.cells[0] + 1) + i] = renamed(block.node(i, j));
      }
    }
    return block;
  }

  BlockLayout& m_layout;
  std::vector<std::array<std::set<int>, 2>> m_lines;
  std::map<int, int> m_renamed;
};

void setWalls(BlockLayout& layout, const std::vector<Stations>& walls)
{
  WallSetter setter(layout);
  for (const Stations& wall : walls)
  {
    for (std::size_t k = 1; k < wall.size(); ++k)
    {
      setter.setEdge(wall[k - 1], wall[k]);
    }
  }
  layout.blocks = setter.splitBlocks();
}

std::vector<NodeRole> rolesOf(const TracedBoundary& boundary)
{
  std::vector<NodeRole> roles(boundary.nodes.size(), NodeRole::OnCut);
  for (const auto& [edge, kind] : boundary.edges)
  {
    if (kind == EdgeKind::Wall)
    {
      roles[edge.first] = roles[edge.second] = NodeRole::Fixed;
    }
  }
  return roles;
}

} // namespace

std::vector<BlockContacts> findContacts(const std::vector<GridBlock>& blocks,
                                        const std::map<NodePair, EdgeKind>& edges)
{
  std::vector<BlockContacts> contacts(blocks.size());
  std::map<NodePair, SideEdge> unmatched;
  for (int block = 0; block < std::ssize(blocks); ++block)
  {
    for (int side = 0; side < 4; ++side)
    {
      std::vector<Contact>& along = contacts[block][side];
      along.resize(blocks[block].cells[side % 2]);
      for (int k = 0; k < std::ssize(along); ++k)
      {
        const NodePair edge =
          nodePair(blocks[block].sideNode(side, k), blocks[block].sideNode(side, k + 1));
        const auto given = edges.find(edge);
        along[k].kind = given == edges.end() ? EdgeKind::Inner : given->second;
        const SideEdge here{block, side, k};
        if (const auto [first, isNew] = unmatched.emplace(edge, here);
            !isNew && along[k].kind != EdgeKind::Wall)
        {
          const SideEdge& there = along[k].across = first->second;
          contacts[there.block][there.side][there.k].across = here;
        }
      }
    }
  }
  return contacts;
}

BlockLayout layOutBlocks(const TracedBoundary& boundary, double maxCells)
{
  requireCellCount(enclosedCells(boundary.regions), maxCells);
  BlockLayout layout;
  layout.given = boundary.nodes;
  layout.givenRoles = rolesOf(boundary);
  layout.nodeCount = static_cast<int>(boundary.nodes.size());
  for (const IndexedRegion& region : boundary.regions)
  {
    for (GridBlock& block : splitRegion(region, layout.nodeCount))
    {
      block.mirrored = region.mirrored;
      layout.blocks.push_back(std::move(block));
    }
  }
  setWalls(layout, boundary.walls);
  layout.contacts = findContacts(layout.blocks, boundary.edges);
  return layout;
}

} // namespace kerf
