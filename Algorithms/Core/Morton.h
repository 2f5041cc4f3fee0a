#pragma once

#include <array>
#include <cstdint>

namespace kerf
{

/// Interleaves the low 21 bits of three coordinates, x lowest.
inline std::uint64_t mortonKey(const std::array<std::uint32_t, 3>& at)
{
  const auto spread = [](std::uint64_t bits)
  {
    bits = (bits | bits << 32U) & 0x001f00000000ffffU;
    bits = (bits | bits << 16U) & 0x001f0000ff0000ffU;
    bits = (bits | bits << 8U) & 0x100f00f00f00f00fU;
    bits = (bits | bits << 4U) & 0x10c30c30c30c30c3U;
    return (bits | bits << 2U) & 0x1249249249249249U;
  };
  return spread(at[0]) | spread(at[1]) << 1U | spread(at[2]) << 2U;
}

} // namespace kerf
