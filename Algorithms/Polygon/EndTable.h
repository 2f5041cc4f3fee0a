#pragma once

#include "Polygon/SweepLine.h"

#include <bit>

namespace kerf::polygon
{

/// A cache of the slot whose segment ends at a point, which spares most vertices a search.
class EndTable
{
public:
  EndTable() = default;
  /// `lineLength` is about how many of the edges the sweep line meets at a time.
  EndTable(std::size_t edgeCount, std::size_t lineLength)
    : m_entries(std::bit_ceil(std::max(std::min(edgeCount + 1, usualEntries), 12 * lineLength)))
  {
  }

  void note(Point end, Index slot)
  {
    const std::uint32_t hash = hashOf(end);
    m_entries[hash & (m_entries.size() - 1)] = {hash, slot};
  }

  /// The rim if none is known. It may be out of date.
  [[nodiscard]] Index guess(Point end) const
  {
    const std::uint32_t hash = hashOf(end);
    const Entry entry = m_entries[hash & (m_entries.size() - 1)];
    return entry.hash == hash ? entry.slot : SweepOrder::rim;
  }

private:
  static constexpr std::size_t usualEntries = 8192; // They stay in the processor's cache.

  struct Entry
  {
    std::uint32_t hash = 0;
    Index slot = SweepOrder::rim;
  };

  static std::uint32_t hashOf(Point point)
  {
    const std::uint64_t mixed =
      static_cast<std::uint64_t>(point.x) ^ std::rotl(static_cast<std::uint64_t>(point.y), 21);
    return static_cast<std::uint32_t>((mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15U >> 32);
  }

  Array<Entry> m_entries;
};

} // namespace kerf::polygon
