#include "Writers/Plot3d/Connections.h"

#include "Core/Error.h"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <numeric>
#include <optional>

namespace kerf
{
namespace
{

NodeIndex unitStep(int axis)
{
  return Eigen::Vector3i::Unit(axis);
}

/// The side of one cell on the side of its block. In a plane block it is an edge.
struct Facet
{
  int block;
  int axis; ///< The one that it faces along.
  NodeIndex origin;
  std::size_t key = 0; ///< The same for any order of the same corners.

  [[nodiscard]] int along(int which) const { return (axis + 1 + which) % 3; }
};

/// How the nodes of a facet lie in another block.
struct FacetMatch
{
  std::size_t facet;
  NodeIndex origin;
  NodeIndex transform;

  [[nodiscard]] NodeIndex image(const NodeIndex& step) const
  {
    NodeIndex node = origin;
    for (int axis = 0; axis < 3; ++axis)
    {
      node[std::abs(transform[axis]) - 1] += transform[axis] > 0 ? step[axis] : -step[axis];
    }
    return node;
  }
};

class ConnectionFinder
{
public:
  explicit ConnectionFinder(std::span<const StructuredBlock> blocks)
    : m_blocks(blocks)
  {
    for (int block = 0; block < std::ssize(blocks); ++block)
    {
      for (int side = 0; side < 6; ++side)
      {
        addFacets(block, side);
      }
    }
    matchFacets();
  }

  std::vector<BlockConnection> connections()
  {
    std::vector<BlockConnection> found;
    for (std::size_t k = 0; k < m_facets.size(); ++k)
    {
      if (m_matches[k])
      {
        found.push_back(takeRectangle(k, *m_matches[k]));
      }
    }
    return found;
  }

private:
  [[nodiscard]] NodeIndex cellsOf(int block) const { return (m_blocks[block].size - 1).max(1); }

  /// The step from a facet's origin to one of its four corners.
  [[nodiscard]] NodeIndex toCorner(const Facet& facet, int corner) const
  {
    const NodeIndex step =
      corner % 2 * unitStep(facet.along(0)) + corner / 2 * unitStep(facet.along(1));
    return step.min(m_blocks[facet.block].size - 1);
  }

  [[nodiscard]] const Vec3& cornerOf(const Facet& facet, int corner) const
  {
    return m_blocks[facet.block].at(facet.origin + toCorner(facet, corner));
  }

  /// Whether a facet is a wall, or has shrunk to a line on the axis of a revolution.
  [[nodiscard]] bool isClosed(const Facet& facet, int side) const
  {
    const StructuredBlock& block = m_blocks[facet.block];
    const NodeIndex cells = cellsOf(facet.block);
    const NodeIndex cell = facet.origin.min(cells - 1);
    const auto collapses = [&](int a, int b) {
      return cornerOf(facet, 0) == cornerOf(facet, a) && cornerOf(facet, b) == cornerOf(facet, 3);
    };
    return ((block.size > 1).all() && (collapses(1, 2) || collapses(2, 1))) ||
           (!block.wallSides.empty() &&
            ((block.wallSides[(std::size_t(cell[2]) * cells[1] + cell[1]) * cells[0] + cell[0]] >>
              side) &
             1) != 0);
  }

  void addFacets(int block, int side)
  {
    Facet facet{block, side / 2, NodeIndex::Zero()};
    const NodeIndex cells = cellsOf(block);
    facet.origin[facet.axis] = side % 2 * cells[facet.axis];
    for (int k = 0;
         m_blocks[block].size[facet.axis] > 1 && k < cells[facet.along(0)] * cells[facet.along(1)];
         ++k)
    {
      facet.origin[facet.along(0)] = k % cells[facet.along(0)];
      facet.origin[facet.along(1)] = k / cells[facet.along(0)];
      facet.key = 0;
      for (int corner = 0; corner < 4; ++corner)
      {
        const Vec3& point = cornerOf(facet, corner);
        facet.key += boost::hash_range(point.begin(), point.end());
      }
      m_facets.push_back(facet);
      m_isClosed.push_back(isClosed(facet, side));
    }
  }

  /// Tries the eight ways in which one quad can lie on another.
  [[nodiscard]] std::optional<FacetMatch> match(const Facet& facet, std::size_t other) const
  {
    const Facet& donor = m_facets[other];
    for (int way = 0; way < 8; ++way)
    {
      FacetMatch found{other, donor.origin, {}};
      const bool sameEnd = (facet.origin[facet.axis] == 0) == (donor.origin[donor.axis] == 0);
      found.transform[facet.axis] = (sameEnd ? -1 : 1) * (donor.axis + 1);
      bool fits = true;
      for (int which = 0; which < 2; ++which)
      {
        const int axis = donor.along(which ^ (way / 4));
        const bool isReversed = ((way >> which) & 1) != 0;
        const bool isFlat = m_blocks[donor.block].size[axis] == 1;
        fits = fits && isFlat == (m_blocks[facet.block].size[facet.along(which)] == 1) &&
               !(isFlat && isReversed);
        found.transform[facet.along(which)] = (isReversed ? -1 : 1) * (axis + 1);
        found.origin[axis] += isReversed ? 1 : 0;
      }
      const auto coincides = [&](int corner)
      {
        return cornerOf(facet, corner) ==
               m_blocks[donor.block].at(found.image(toCorner(facet, corner)));
      };
      if (fits && std::ranges::all_of(std::array{0, 1, 2, 3}, coincides))
      {
        return found;
      }
    }
    return std::nullopt;
  }

  /// Gives the earlier facet of each pair its match.
  void matchFacets()
  {
    std::vector<std::size_t> order(m_facets.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](std::size_t k) { return m_isClosed[k]; });
    std::ranges::stable_sort(order, {}, [&](std::size_t k) { return m_facets[k].key; });
    m_matches.resize(m_facets.size());
    for (auto one = order.begin(); one != order.end(); ++one)
    {
      for (auto other = one + 1;
           other != order.end() && m_facets[*other].key == m_facets[*one].key && !m_matches[*one];
           ++other)
      {
        m_matches[*one] = match(m_facets[*one], *other);
      }
    }
  }

  /// Grows the largest rectangle of facets that continue the match of `start`, and removes them.
  BlockConnection takeRectangle(std::size_t start, FacetMatch first)
  {
    const Facet& facet = m_facets[start];
    const NodeIndex cells = cellsOf(facet.block);
    const NodeIndex room = cells - facet.origin;
    const auto step = [&](int u, int v) -> NodeIndex
    { return u * unitStep(facet.along(0)) + v * unitStep(facet.along(1)); };
    const auto matchAt = [&](int u, int v) -> auto&
    {
      return m_matches[start + std::size_t(v) * cells[facet.along(0)] + u];
    };
    const auto continues = [&](int u, int v)
    {
      const std::optional<FacetMatch>& next = matchAt(u, v);
      return next && m_facets[next->facet].block == m_facets[first.facet].block &&
             (next->transform == first.transform).all() &&
             (next->origin == first.image(step(u, v))).all();
    };
    const auto runLength = [&](int v, int most)
    {
      int u = 0;
      for (; u < most && continues(u, v); ++u)
      {
      }
      return u;
    };
    const int width = runLength(0, room[facet.along(0)]);
    int height = 0;
    for (; height < room[facet.along(1)] && runLength(height, width) == width; ++height)
    {
      std::fill_n(&matchAt(0, height), width, std::nullopt);
    }
    const NodeIndex span = step(width, height).min(m_blocks[facet.block].size - 1);
    return {facet.block,  facet.origin,      facet.origin + span, m_facets[first.facet].block,
            first.origin, first.image(span), first.transform};
  }

  std::span<const StructuredBlock> m_blocks;
  std::vector<Facet> m_facets; ///< Side after side, each in rows.
  std::vector<bool> m_isClosed;
  std::vector<std::optional<FacetMatch>> m_matches;
};

} // namespace

void requireWritable(std::span<const StructuredBlock> blocks, const std::string& path)
{
  if (blocks.empty())
  {
    throw InputError("There is no structured block to write to {}.", path);
  }
  for (const StructuredBlock& block : blocks)
  {
    if (!std::ranges::all_of(block.points, [](const Vec3& point) { return point.allFinite(); }))
    {
      throw InputError("Block {} has a coordinate that is not finite.", &block - blocks.data() + 1);
    }
  }
}

BlockConnection BlockConnection::fromDonor() const
{
  NodeIndex inverse = NodeIndex::Zero();
  for (int axis = 0; axis < 3; ++axis)
  {
    inverse[std::abs(transform[axis]) - 1] = transform[axis] > 0 ? axis + 1 : -axis - 1;
  }
  return {donor, donorFirst, donorLast, block, first, last, inverse};
}

std::vector<BlockConnection> findConnections(std::span<const StructuredBlock> blocks)
{
  return ConnectionFinder(blocks).connections();
}

} // namespace kerf
