#pragma once

#include "Core/Progress.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <vector>

namespace kerf
{

/// Calls `body(begin, end)` in parallel on consecutive blocks of `grain` items out of [0, count).
/// The blocks do not depend on the number of threads, so `begin / grain` can index a result.
template <typename Body>
void forEachBlock(std::size_t count, std::size_t grain, Progress& progress, const Body& body)
{
  const std::size_t blocks = (count + grain - 1) / grain;
  std::atomic<std::size_t> done = 0;
  tbb::parallel_for(std::size_t{0}, blocks,
                    [&](std::size_t block)
                    {
                      progress.report(static_cast<double>(done++) / static_cast<double>(blocks));
                      body(block * grain, std::min(count, (block + 1) * grain));
                    });
}

/// Calls `body(index)` in parallel for each index in [0, count), `grain` of them to a task.
template <typename Body>
void forEach(std::size_t count, std::size_t grain, Progress& progress, const Body& body)
{
  forEachBlock(count, grain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 for (std::size_t index = begin; index < end; ++index)
                 {
                   body(index);
                 }
               });
}

/// Calls `visit(k, found)` in parallel for each number below a count, and joins in that order what
/// the calls have added to `found`.
template <typename Found, typename Visit>
std::vector<Found> gather(std::size_t count, std::size_t grain, Progress& progress,
                          const Visit& visit)
{
  std::vector<std::vector<Found>> parts(count / grain + 1);
  forEachBlock(count, grain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 std::vector<Found> part; // In `parts`, its end would share a cache line.
                 for (std::size_t k = begin; k < end; ++k)
                 {
                   visit(k, part);
                 }
                 parts[begin / grain] = std::move(part);
               });
  std::size_t size = 0;
  std::ranges::for_each(parts, [&](const std::vector<Found>& part) { size += part.size(); });
  std::vector<Found> all;
  all.reserve(size);
  for (std::vector<Found>& part : parts)
  {
    all.insert(all.end(), std::make_move_iterator(part.begin()),
               std::make_move_iterator(part.end()));
  }
  return all;
}

/// The same, where a call takes a few dozen nanoseconds.
template <typename Found, typename Visit>
std::vector<Found> gather(std::size_t count, Progress& progress, const Visit& visit)
{
  return gather<Found>(count, 4096, progress, visit);
}

} // namespace kerf
