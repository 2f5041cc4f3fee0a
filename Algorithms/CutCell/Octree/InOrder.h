#pragma once

#include "Core/Buffer.h"
#include "Core/Error.h"
#include "Core/Progress.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <cstdint>
#include <vector>

namespace kerf::cutcell
{

[[noreturn]] inline void refuseForOneProcess()
{
  throw InputError("The mesh is too large for one process. Run on more MPI ranks.");
}

/// The items that one block of work adds to a buffer.
template <typename T>
struct Run : Buffer<T>
{
  std::uint32_t start = 0; ///< Where they go.

  void clear() { this->truncate(0); }

  /// Adds items that are not initialised. `spare` more may be written after them, to no effect.
  T* add(std::size_t count, std::size_t spare = 0)
  {
    const std::size_t first = this->extend(count + spare);
    this->truncate(first + count);
    return this->data() + first;
  }
  void push(const T& item) { *add(1) = item; }
  [[nodiscard]] std::uint32_t count() const { return static_cast<std::uint32_t>(this->size()); }

  void reserveIn(Buffer<T>& buffer)
  {
    start = static_cast<std::uint32_t>(buffer.extend(this->size()));
    if (buffer.size() > INT32_MAX)
    {
      refuseForOneProcess();
    }
  }
  void copyTo(Buffer<T>& buffer) const
  {
    std::copy(this->begin(), this->end(), buffer.begin() + start);
  }
};

/// An empty buffer that need not move until it has `capacity` items. Room costs nothing until used.
template <typename T>
Buffer<T> withRoomFor(std::size_t capacity)
{
  Buffer<T> buffer(capacity);
  buffer.truncate(0);
  return buffer;
}

/// Asks the cache for `where(item)` of every item. The passes follow short chains of indices, and
/// would wait for memory at each link; a link at a time over a whole block, the waits overlap.
template <typename Items, typename Where>
void fetchAhead(const Items& items, const Where& where)
{
  for (const auto& item : items)
  {
    __builtin_prefetch(where(item), 0, 2);
  }
}

/// Count, prefix-sum and fill, for work that can only be counted by doing it. The items [0, count)
/// are cut into blocks, and a few blocks at a time go through three steps, so scratch stays small:
///  - `produce(begin, end, chunk)`, in parallel, replaces a chunk's contents with a block's
///  results;
///  - `reserve(chunk)`, in order, makes room for them;
///  - `fill(chunk)`, in parallel, moves them there.
template <typename Chunk, typename Produce, typename Reserve, typename Fill>
void produceInOrder(std::size_t count, std::size_t grain, Progress& progress,
                    const Produce& produce, const Reserve& reserve, const Fill& fill)
{
  struct alignas(128) Slot // Threads that work side by side share no cache line.
  {
    Chunk chunk;
  };
  std::vector<Slot> slots(std::size_t{16} * tbb::this_task_arena::max_concurrency());
  for (std::size_t first = 0; first < count; first += slots.size() * grain)
  {
    const std::size_t blocks = std::min(slots.size(), (count - first + grain - 1) / grain);
    tbb::parallel_for(
      std::size_t{0}, blocks,
      [&](std::size_t block)
      {
        const std::size_t begin = first + block * grain;
        progress.report(static_cast<double>(begin) / static_cast<double>(count));
        produce(begin, std::min(count, begin + grain), slots[block].chunk);
      },
      tbb::simple_partitioner());
    for (std::size_t block = 0; block < blocks; ++block)
    {
      reserve(slots[block].chunk);
    }
    tbb::parallel_for(std::size_t{0}, blocks, [&](std::size_t block) { fill(slots[block].chunk); });
  }
}

} // namespace kerf::cutcell
