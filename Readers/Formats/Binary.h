#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <string_view>

namespace kerf
{

/// The value stored at byte `at`, all of which the caller has checked to lie in `bytes`.
template <typename T>
T storedValue(std::string_view bytes, std::size_t at, std::endian order)
{
  std::array<char, sizeof(T)> stored;
  std::memcpy(stored.data(), bytes.data() + at, sizeof(T));
  if (order != std::endian::native)
  {
    std::ranges::reverse(stored);
  }
  return std::bit_cast<T>(stored);
}

} // namespace kerf
