#include "Writers/Plot3d/OpenSides.h"

#include <algorithm>

namespace kerf
{
namespace
{

/// The kind of each face on one side of a block.
class SideMap
{
public:
  static constexpr unsigned char covered = 255;

  SideMap(const StructuredBlock& block, int number, int side)
    : m_whole{number, side, OpenSide::Outer, NodeIndex::Zero(), block.size - 1}
    , m_u((side / 2 + 1) % 3)
    , m_v((side / 2 + 2) % 3)
    , m_isFlat(block.size[side / 2] == 1)
    , m_kinds(std::max(m_whole.last[m_u], 1), std::max(m_whole.last[m_v], 1))
  {
    const int axis = side / 2;
    m_whole.first[axis] = m_whole.last[axis] = side % 2 * m_whole.last[axis];
    m_kinds.setConstant(m_isFlat ? covered : +OpenSide::Outer);
    for (int v = 0; (block.size > 1).all() && v < m_kinds.cols(); ++v)
    {
      for (int u = 0; u < m_kinds.rows(); ++u)
      {
        const auto at = [&](int du, int dv) { return block.at(nodeAt(u + du, v + dv)); };
        if ((at(0, 0) == at(1, 0) && at(0, 1) == at(1, 1)) ||
            (at(0, 0) == at(0, 1) && at(1, 0) == at(1, 1)))
        {
          m_kinds(u, v) = OpenSide::Axis;
        }
      }
    }
  }

  /// Marks the faces between two nodes, if they span a part of this side.
  void mark(const NodeIndex& a, const NodeIndex& b, unsigned char kind)
  {
    const int axis = m_whole.side / 2;
    if (a[axis] == m_whole.first[axis] && b[axis] == a[axis] && !m_isFlat)
    {
      const NodeIndex size = (a - b).abs().max(1);
      m_kinds.block(a.min(b)[m_u], a.min(b)[m_v], size[m_u], size[m_v]).setConstant(kind);
    }
  }

  /// Grows each rectangle along one direction, and then along the other.
  void takeRectangles(std::vector<OpenSide>& sides)
  {
    for (int v = 0; v < m_kinds.cols(); ++v)
    {
      for (int u = 0; u < m_kinds.rows(); ++u)
      {
        const unsigned char kind = m_kinds(u, v);
        if (kind == covered)
        {
          continue;
        }
        int width = 1;
        int height = 1;
        while (u + width < m_kinds.rows() && m_kinds(u + width, v) == kind)
        {
          ++width;
        }
        while (v + height < m_kinds.cols() &&
               (m_kinds.block(u, v + height, width, 1) == kind).all())
        {
          ++height;
        }
        m_kinds.block(u, v, width, height).setConstant(covered);
        sides.push_back({m_whole.block, m_whole.side, static_cast<OpenSide::Kind>(kind),
                         nodeAt(u, v), nodeAt(u + width, v + height).min(m_whole.last)});
      }
    }
  }

private:
  [[nodiscard]] NodeIndex nodeAt(int u, int v) const
  {
    NodeIndex node = m_whole.first;
    node[m_u] = u;
    node[m_v] = v;
    return node;
  }

  OpenSide m_whole;
  int m_u;
  int m_v;
  bool m_isFlat; ///< Whether this is the plane of a plane block, and so no side.
  Eigen::Array<unsigned char, Eigen::Dynamic, Eigen::Dynamic> m_kinds;
};

} // namespace

std::vector<OpenSide> findOpenSides(std::span<const StructuredBlock> blocks,
                                    std::span<const BlockConnection> connections)
{
  std::vector<SideMap> maps;
  std::vector<StructuredBlock> withoutWalls;
  for (int block = 0; block < std::ssize(blocks); ++block)
  {
    withoutWalls.push_back({blocks[block].size, blocks[block].points, {}});
    for (int side = 0; side < 6; ++side)
    {
      maps.emplace_back(blocks[block], block, side);
    }
  }
  const auto markAll = [&](std::span<const BlockConnection> contacts, unsigned char kind)
  {
    for (const BlockConnection& contact : contacts)
    {
      for (int side = 0; side < 6; ++side)
      {
        maps[6 * contact.block + side].mark(contact.first, contact.last, kind);
        maps[6 * contact.donor + side].mark(contact.donorFirst, contact.donorLast, kind);
      }
    }
  };
  markAll(findConnections(withoutWalls), OpenSide::Baffle);
  markAll(connections, SideMap::covered);
  std::vector<OpenSide> sides;
  std::ranges::for_each(maps, [&](SideMap& map) { map.takeRectangles(sides); });
  return sides;
}

} // namespace kerf
