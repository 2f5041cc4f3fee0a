#pragma once

#include "Core/Parallel.h"
#include "Text/AtomicFile.h"

#include <fmt/compile.h>

#include <array>

namespace kerf
{

using TextBlock = fmt::memory_buffer;

/// Appends numbers, with a blank between them. A double keeps every bit.
template <typename First, typename... Others>
void appendNumbers(TextBlock& text, First first, Others... others)
{
  fmt::format_to(fmt::appender(text), FMT_COMPILE("{}"), first);
  (fmt::format_to(fmt::appender(text), FMT_COMPILE(" {}"), others), ...);
}

/// Writes what `print(index, text)` appends for each index below `count`, in their order.
/// The printing runs on all threads, and little of the text is in memory at a time.
template <typename Print>
void printInParallel(AtomicFile& file, std::size_t count, Progress& progress, const Print& print)
{
  constexpr std::size_t grain = 4096;
  struct alignas(64) Block // Threads must not share a cache line.
  {
    TextBlock text;
  };
  std::vector<Block> blocks(64);
  for (std::size_t first = 0; first < count; first += grain * blocks.size())
  {
    forEach(std::min(count - first, grain * blocks.size()), grain, progress,
            [&](std::size_t index) { print(first + index, blocks[index / grain].text); });
    for (auto& [text] : blocks)
    {
      file.write({text.data(), text.size()});
      text.clear();
    }
  }
}

} // namespace kerf
