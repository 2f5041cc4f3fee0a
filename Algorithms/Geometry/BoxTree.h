#pragma once

#include "Core/Buffer.h"
#include "Core/Geometry.h"

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace kerf
{

/// A hierarchy of bounding boxes over items, which it sorts along a Morton curve.
class BoxTree
{
public:
  /// It holds the items from `begin` to `end` of the sorted order. Its first child follows it.
  struct Node
  {
    Box box;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t skip; ///< The next node that is not below it.

    [[nodiscard]] bool isLeaf() const { return end - begin <= leafSize; }
  };
  static constexpr std::uint32_t leafSize = 8;

  BoxTree() = default;
  explicit BoxTree(std::span<const Box> boxes);

  /// For each place in the sorted order, the index that the item was given with.
  [[nodiscard]] const std::vector<std::uint32_t>& order() const { return m_order; }
  [[nodiscard]] const LargeVector<Node>& nodes() const { return m_nodes; }
  [[nodiscard]] Box bounds() const { return m_nodes.empty() ? Box() : m_nodes[0].box; }

  /// Calls `visit(place)` in order for the items of the leaves that `wanted(box)` lets it reach.
  template <typename Wanted, typename Visit>
  void search(const Wanted& wanted, const Visit& visit) const
  {
    for (std::uint32_t index = 0; index < m_nodes.size();)
    {
      const Node& node = m_nodes[index];
      const bool isWanted = wanted(node.box);
      index = isWanted ? index + 1 : node.skip;
      for (std::uint32_t place = node.begin; isWanted && node.isLeaf() && place < node.end; ++place)
      {
        visit(place);
      }
    }
  }

  /// The place of the item within `reach` of a point that has the least `squaredDistanceTo(place)`.
  template <typename Distance>
  [[nodiscard]] std::optional<std::uint32_t> nearest(const Vec3& point, double reach,
                                                     const Distance& squaredDistanceTo) const
  {
    Nearest best = {reach * reach, {}};
    if (!m_nodes.empty())
    {
      descend(0, point, squaredDistanceTo, best);
    }
    return best.place;
  }

private:
  struct Nearest
  {
    double squaredDistance;
    std::optional<std::uint32_t> place;
  };

  template <typename Distance>
  void descend(std::uint32_t index, const Vec3& point, const Distance& squaredDistanceTo,
               Nearest& best) const
  {
    if (const Node& node = m_nodes[index]; node.isLeaf())
    {
      for (std::uint32_t place = node.begin; place < node.end; ++place)
      {
        const double distance = squaredDistanceTo(place);
        best = distance < best.squaredDistance ? Nearest{distance, place} : best;
      }
      return;
    }
    const auto childAt = [&](std::uint32_t child)
    { return std::pair(m_nodes[child].box.squaredExteriorDistance(point), child); };
    const auto [near, far] = std::minmax({childAt(index + 1), childAt(m_nodes[index + 1].skip)});
    for (const auto& [distance, child] : {near, far})
    {
      if (distance < best.squaredDistance)
      {
        descend(child, point, squaredDistanceTo, best);
      }
    }
  }

  Box addNode(std::span<const Box> boxes, std::span<const std::uint64_t> keys, std::uint32_t begin,
              std::uint32_t end);

  std::vector<std::uint32_t> m_order;
  LargeVector<Node> m_nodes;
};

/// Whether two closed boxes meet. Unlike Eigen's test it has no branch to mispredict.
inline bool overlap(const Box& a, const Box& b)
{
  const auto gap = [&](int k)
  { return std::max(a.min()[k], b.min()[k]) - std::min(a.max()[k], b.max()[k]); };
  return std::max({gap(0), gap(1), gap(2)}) <= 0;
}

} // namespace kerf
