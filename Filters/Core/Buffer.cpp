#include "Core/Buffer.h"

#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace kerf
{

void* allocateBytes(std::size_t bytes)
{
  constexpr std::size_t hugePage = std::size_t{2} << 20U;
  const bool large = bytes >= hugePage;
  const std::size_t rounded = (bytes + hugePage - 1) / hugePage * hugePage;
  void* memory = large ? std::aligned_alloc(hugePage, rounded) : std::malloc(bytes + 1);
  if (memory == nullptr)
  {
    throw std::bad_alloc();
  }
#ifdef __linux__
  if (large)
  {
    madvise(memory, rounded, MADV_HUGEPAGE); // Page faults otherwise cost more than the writing.
  }
#endif
  return memory;
}

} // namespace kerf
