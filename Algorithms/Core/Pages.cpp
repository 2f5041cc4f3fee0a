#include "Core/Pages.h"

#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace kerf
{

void releasePages([[maybe_unused]] const void* begin, [[maybe_unused]] const void* end)
{
#ifdef __linux__
  constexpr std::uintptr_t page = std::uintptr_t{2} << 20U;
  const auto from = reinterpret_cast<std::uintptr_t>(begin);
  const std::uintptr_t first = (from + page - 1) / page * page;
  const std::uintptr_t last = reinterpret_cast<std::uintptr_t>(end) / page * page;
  if (first < last)
  {
    madvise(static_cast<char*>(const_cast<void*>(begin)) + (first - from), last - first,
            MADV_DONTNEED);
  }
#endif
}

} // namespace kerf
