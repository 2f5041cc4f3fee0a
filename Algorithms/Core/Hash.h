#pragma once

#include <bit>
#include <cstdint>

namespace kerf
{

/// The high bits of the result depend on all bits of both arguments. Saved meshes hold such hashes.
inline std::uint64_t extendHash(std::uint64_t hash, std::uint64_t value)
{
  return (hash ^ hash >> 32U ^ value ^ value >> 32U) * 0x9E3779B97F4A7C15U + 1;
}

inline std::uint64_t extendHashByCoordinate(std::uint64_t hash, double coordinate)
{
  return extendHash(hash, std::bit_cast<std::uint64_t>(coordinate + 0.0)); // -0 becomes 0.
}

} // namespace kerf
