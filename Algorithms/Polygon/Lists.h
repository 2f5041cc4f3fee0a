#pragma once

#include "Polygon/Array.h"
#include "Polygon/Lattice.h"

#include <cstring>
#include <span>

namespace kerf::polygon
{

/// Many lists in one array. Push a list's items onto `items`, and then call `endList`.
template <typename T>
struct Lists
{
  Array<T> items;
  Array<Index> offsets = {0};

  [[nodiscard]] Index size() const { return static_cast<Index>(offsets.size() - 1); }
  [[nodiscard]] bool empty() const { return size() == 0; }

  std::span<const T> operator[](Index list) const
  {
    return {items.data() + offsets[list], items.data() + offsets[list + 1]};
  }
  std::span<T> operator[](Index list)
  {
    return {items.data() + offsets[list], items.data() + offsets[list + 1]};
  }

  void endList() { offsets.push_back(static_cast<Index>(items.size())); }

  void add(std::span<const T> list)
  {
    items.insert(items.end(), list.begin(), list.end());
    endList();
  }

  /// Drops the lists for whose index `isDropped` holds.
  template <typename IsDropped>
  void eraseIf(const IsDropped& isDropped)
  {
    Index kept = 0;
    for (Index list = 0, begin = 0; list < size(); ++list)
    {
      const Index end = offsets[list + 1];
      if (!isDropped(list))
      {
        std::memmove(items.data() + offsets[kept], items.data() + begin, (end - begin) * sizeof(T));
        offsets[kept + 1] = offsets[kept] + (end - begin);
        ++kept;
      }
      begin = end;
    }
    offsets.resize(kept + 1);
    items.resize(offsets.back());
  }

  void addAll(const Lists& others)
  {
    for (Index list = 0; list < others.size(); ++list)
    {
      add(others[list]);
    }
  }
};

/// A stable counting sort into `count` lists. `forEachItem(put)` is run twice, and calls
/// `put(list, item)` for the same items each time.
template <typename T, typename Items>
Lists<T> sortIntoLists(std::size_t count, const Items& forEachItem)
{
  Lists<T> lists;
  lists.offsets.assign(count + 2, 0);
  forEachItem([&](std::size_t list, const T&) { ++lists.offsets[list + 2]; });
  for (std::size_t list = 2; list < lists.offsets.size(); ++list)
  {
    lists.offsets[list] += lists.offsets[list - 1];
  }
  lists.items.resize(lists.offsets.back());
  forEachItem([&](std::size_t list, const T& item)
              { lists.items[lists.offsets[list + 1]++] = item; });
  lists.offsets.pop_back();
  return lists;
}

/// Closed paths, none empty, whose last point is joined to the first. They may cross and overlap.
using Rings = Lists<Point>;

} // namespace kerf::polygon
