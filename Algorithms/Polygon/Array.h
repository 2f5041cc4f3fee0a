#pragma once

#include "Core/Buffer.h"

#include <vector>

namespace kerf::polygon
{

template <typename T>
struct HugePageAllocator
{
  using value_type = T;

  HugePageAllocator() = default;
  template <typename Other>
  explicit HugePageAllocator(const HugePageAllocator<Other>&)
  {
  }

  T* allocate(std::size_t count) { return static_cast<T*>(allocateBytes(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t) { std::free(memory); }
  bool operator==(const HugePageAllocator&) const = default;
};

/// A vector that grows with the input. On small pages, faults would take a third of the time.
template <typename T>
using Array = std::vector<T, HugePageAllocator<T>>;

} // namespace kerf::polygon
