#pragma once

#include "CutCell/Cutting/EdgePoints.h"

#include <atomic>

namespace kerf::cutcell
{

template <typename T>
void lowerAtomically(T& value, T other)
{
  std::atomic_ref shared(value);
  for (T seen = shared.load(std::memory_order_relaxed);
       other < seen && !shared.compare_exchange_weak(seen, other, std::memory_order_relaxed);)
  {
  }
}

/// How far the leaves at each grid vertex let it be warped. Threads may add leaves at once.
struct VertexRoom
{
  static constexpr std::uint8_t pinned = 0;

  explicit VertexRoom(Index vertexCount)
    : heights(vertexCount, UINT8_MAX)
    , isHeld(vertexCount, 0)
  {
  }

  /// For a leaf that has been cut.
  void addLeaf(std::size_t leaf, const Lattice& lattice, const EdgePoints& edgePoints,
               const Frame& frame, const Buffer<Vec3>& points);

  void pin(Index vertex) { lowerAtomically(heights[vertex], pinned); }
  void hold(Index vertex) { std::atomic_ref(isHeld[vertex]).store(1, std::memory_order_relaxed); }

  Buffer<std::uint8_t> heights; ///< 1 + the height of its smallest leaf, or `pinned`.
  Buffer<std::uint8_t> isHeld;  ///< Whether it lies on a surface or a stair step.
};

} // namespace kerf::cutcell
