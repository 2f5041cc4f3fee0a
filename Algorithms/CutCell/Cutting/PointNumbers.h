#pragma once

#include "Core/Buffer.h"
#include "Core/Parallel.h"
#include "CutCell/Octree/Frame.h"

#include <atomic>
#include <numeric>

namespace kerf::cutcell
{

/// Numbers the marked points in their order.
class PointNumbers
{
public:
  PointNumbers(std::size_t count, Progress& progress)
    : m_numbers(count)
  {
    forEach(count, grain, progress, [&](std::size_t point) { m_numbers[point] = 0; });
  }

  void mark(Index point) { std::atomic_ref(m_numbers[point]).store(1, std::memory_order_relaxed); }

  /// Ends the marking, and returns the marked points.
  Buffer<Vec3> compact(const Buffer<Vec3>& points, Progress& progress)
  {
    std::vector<Index> starts(points.size() / grain + 2);
    forEachBlock(points.size(), grain, progress,
                 [&](std::size_t begin, std::size_t end) {
                   starts[begin / grain] =
                     std::reduce(m_numbers.begin() + begin, m_numbers.begin() + end);
                 });
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), Index{0});
    Buffer<Vec3> kept(starts.back());
    forEachBlock(points.size(), grain, progress,
                 [&](std::size_t point, std::size_t /*end*/)
                 {
                   const Index end = starts[point / grain + 1];
                   for (Index next = starts[point / grain]; next < end; ++point)
                   {
                     kept[next] = points[point];
                     next += std::exchange(m_numbers[point], next);
                   }
                 });
    return kept;
  }

  Index operator()(Index point) const { return m_numbers[point]; }

private:
  static constexpr std::size_t grain = 16384;
  Buffer<Index> m_numbers;
};

} // namespace kerf::cutcell
