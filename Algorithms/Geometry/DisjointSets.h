#pragma once

#include "Core/Buffer.h"

#include <atomic>
#include <cstdint>
#include <numeric>

namespace kerf
{

/// Sets of the numbers below a count, which any number of threads may unite. The least of a set
/// stands for it, so the result does not depend on their order.
class DisjointSets
{
public:
  explicit DisjointSets(std::size_t count)
    : m_parents(count)
  {
    std::iota(m_parents.begin(), m_parents.end(), 0);
  }

  std::uint32_t find(std::uint32_t item)
  {
    for (std::uint32_t parent = parentOf(item).load(std::memory_order_relaxed); parent != item;)
    {
      const std::uint32_t above = parentOf(parent).load(std::memory_order_relaxed);
      if (above != parent)
      {
        parentOf(item).store(above, std::memory_order_relaxed);
      }
      item = std::exchange(parent, above);
    }
    return item;
  }

  void unite(std::uint32_t a, std::uint32_t b)
  {
    for (a = find(a), b = find(b); a != b; a = find(a), b = find(b))
    {
      std::uint32_t high = std::max(a, b);
      parentOf(high).compare_exchange_weak(high, std::min(a, b), std::memory_order_relaxed);
    }
  }

private:
  std::atomic_ref<std::uint32_t> parentOf(std::uint32_t item)
  {
    return std::atomic_ref(m_parents[item]);
  }

  Buffer<std::uint32_t> m_parents;
};

} // namespace kerf
