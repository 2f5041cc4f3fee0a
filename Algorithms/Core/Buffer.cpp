#include "Core/Buffer.h"

#include <cstdint>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace kerf
{
namespace
{

constexpr std::size_t hugePage = std::size_t{2} << 20U;

/// From this size on, faulting in small pages costs more than clearing a huge one.
constexpr std::size_t largeBlock = hugePage / 4;

void* withHugePages(void* memory, [[maybe_unused]] std::size_t bytes)
{
  if (memory == nullptr)
  {
    throw std::bad_alloc();
  }
#ifdef __linux__
  if (bytes >= hugePage)
  {
    const std::size_t intoPage = reinterpret_cast<std::uintptr_t>(memory) % 4096;
    madvise(static_cast<char*>(memory) - intoPage, bytes + intoPage, MADV_HUGEPAGE);
  }
#endif
  return memory;
}

} // namespace

void* allocateBytes(std::size_t bytes)
{
  if (bytes < largeBlock || bytes > SIZE_MAX - hugePage)
  {
    return reallocateBytes(nullptr, bytes);
  }
  const std::size_t whole = (bytes + hugePage - 1) / hugePage * hugePage;
  return withHugePages(std::aligned_alloc(hugePage, whole), whole);
}

void* reallocateBytes(void* memory, std::size_t bytes)
{
  return withHugePages(std::realloc(memory, std::max<std::size_t>(bytes, 1)), bytes);
}

} // namespace kerf
