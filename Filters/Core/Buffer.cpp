#include "Core/Buffer.h"

#include <cstdint>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace kerf
{

void* allocateBytes(std::size_t bytes)
{
  return reallocateBytes(nullptr, bytes);
}

void* reallocateBytes(void* memory, std::size_t bytes)
{
  void* result = std::realloc(memory, bytes + 1); // A size of 0 would free it.
  if (result == nullptr)
  {
    throw std::bad_alloc();
  }
#ifdef __linux__
  if (bytes >= std::size_t{2} << 20U) // Page faults otherwise cost more than the writing.
  {
    const std::size_t intoPage = reinterpret_cast<std::uintptr_t>(result) % 4096;
    madvise(static_cast<char*>(result) - intoPage, bytes + intoPage, MADV_HUGEPAGE);
  }
#endif
  return result;
}

} // namespace kerf
