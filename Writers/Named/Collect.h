#pragma once

#include "Core/Parallel.h"

#include <vector>

namespace kerf
{

/// What `add(index, items)` appends for each index below `count`. It runs on all threads, and the
/// items come in the order of the indices.
template <typename Item, typename Add>
std::vector<Item> collect(std::size_t count, Progress& progress, const Add& add)
{
  constexpr std::size_t grain = 4096;
  std::vector<std::vector<Item>> blocks(count / grain + 1);
  forEachBlock(count, grain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 std::vector<Item> block;
                 for (std::size_t index = begin; index < end; ++index)
                 {
                   add(index, block);
                 }
                 blocks[begin / grain] = std::move(block);
               });
  std::size_t size = 0;
  for (const std::vector<Item>& block : blocks)
  {
    size += block.size();
  }
  std::vector<Item> items;
  items.reserve(size);
  for (const std::vector<Item>& block : blocks)
  {
    items.insert(items.end(), block.begin(), block.end());
  }
  return items;
}

} // namespace kerf
