#pragma once

#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

/// A place on the grid, and up to three faces in descending order.
struct GridKey
{
  std::uint64_t place = 0;
  std::array<int, 3> faces = {-1, -1, -1};

  bool operator==(const GridKey&) const = default;
};

/// Numbers keys in the order in which they are first seen. It is an open hash table, since the
/// standard one would spend most of a stage's time on allocation.
class KeyTable
{
public:
  [[nodiscard]] const std::vector<GridKey>& keys() const { return m_keys; }

  /// noIndex if the key is unknown.
  [[nodiscard]] MeshIndex find(const GridKey& key) const { return m_slots[slotOf(key)]; }

  /// Returns the key's number, and whether it is new.
  std::pair<MeshIndex, bool> insert(const GridKey& key)
  {
    if (2 * m_keys.size() >= m_slots.size())
    {
      m_slots.assign(4 * m_slots.size(), noIndex);
      for (MeshIndex index = 0; index < std::ssize(m_keys); ++index)
      {
        m_slots[slotOf(m_keys[index])] = index;
      }
    }
    MeshIndex& index = m_slots[slotOf(key)];
    if (index != noIndex)
    {
      return {index, false};
    }
    index = static_cast<MeshIndex>(m_keys.size());
    m_keys.push_back(key);
    return {index, true};
  }

private:
  [[nodiscard]] std::size_t slotOf(const GridKey& key) const
  {
    std::uint64_t hash = key.place;
    for (const int face : key.faces)
    {
      hash = (hash ^ hash >> 31U ^ static_cast<std::uint32_t>(face)) * 0x9E3779B97F4A7C15ULL;
    }
    std::size_t slot = hash >> 32U;
    while (m_slots[slot &= m_slots.size() - 1] != noIndex && !(m_keys[m_slots[slot]] == key))
    {
      ++slot;
    }
    return slot;
  }

  std::vector<GridKey> m_keys;
  std::vector<MeshIndex> m_slots = std::vector<MeshIndex>(64, noIndex);
};

} // namespace kerf::surface
