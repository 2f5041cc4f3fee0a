#pragma once

#include "Polygon/Array.h"
#include "Polygon/Lattice.h"

#include <array>

namespace kerf::polygon
{

/// The order, from the bottom up, of what a sweep line meets: a linked list under a treap.
/// It stores no keys. A search takes O(log n), and a change at a known place O(1), on average.
class SweepOrder
{
public:
  /// The slot that is below the lowest and above the highest.
  static constexpr Index rim = 0;

  [[nodiscard]] Index above(Index slot) const { return m_nodes[slot].neighbour[1]; }
  [[nodiscard]] Index below(Index slot) const { return m_nodes[slot].neighbour[0]; }

  /// The highest slot for which `isBelow(slot)` holds, or the rim. It is quickest near `guess`.
  template <typename IsBelow>
  [[nodiscard]] Index highest(Index guess, const IsBelow& isBelow) const
  {
    const bool upward = guess == rim || isBelow(guess);
    for (int step = 0; step < 3; ++step)
    {
      const Index next = upward ? above(guess) : below(guess);
      if (next == rim || isBelow(next) != upward)
      {
        return upward ? guess : next;
      }
      guess = next;
    }
    Index found = rim;
    for (Index slot = m_nodes[rim].child[1]; slot != rim;)
    {
      const bool goUp = isBelow(slot);
      found = goUp ? slot : found;
      slot = m_nodes[slot].child[goUp ? 1 : 0];
    }
    return found;
  }

protected:
  void reserve(std::size_t count) { m_nodes.reserve(count + 1); }
  Index insertAbove(Index lower);
  void erase(Index slot);

private:
  struct Node
  {
    std::array<Index, 2> neighbour = {rim, rim};
    std::array<Index, 2> child = {rim, rim}; ///< The rim's upper child is the root.
    Index parent = rim;
    std::uint32_t priority = ~std::uint32_t{0};
  };

  [[nodiscard]] int sideOf(Index slot) const;
  void attach(Index parent, int side, Index child);
  void rotateUp(Index slot);

  Array<Node> m_nodes = {Node{}};
  Index m_unused = rim; ///< The first of the free slots, which are chained by `parent`.
  std::uint64_t m_random = 0;
};

/// A SweepOrder with an item in each slot. The rim's item has its default value.
template <typename Item>
class SweepLine : public SweepOrder
{
public:
  Item& operator[](Index slot) { return m_items[slot]; }
  const Item& operator[](Index slot) const { return m_items[slot]; }

  void reserve(std::size_t count)
  {
    SweepOrder::reserve(count);
    m_items.reserve(count + 1);
  }

  Index insertAbove(Index lower, const Item& item)
  {
    const Index slot = SweepOrder::insertAbove(lower);
    if (slot == m_items.size())
    {
      m_items.emplace_back();
    }
    m_items[slot] = item;
    return slot;
  }

  void erase(Index slot)
  {
    SweepOrder::erase(slot);
    m_items[slot] = {};
  }

private:
  Array<Item> m_items = {Item{}};
};

} // namespace kerf::polygon
