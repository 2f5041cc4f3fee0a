#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace kerf
{

/// What a patch is to a solver.
enum class PatchType : std::uint8_t
{
  Wall,
  Patch, ///< An inlet, an outlet or a far field.
  Symmetry,
  SymmetryPlane,
  Empty,     ///< A side of a plane mesh.
  Baffle,    ///< A wall without thickness, with cells on both sides.
  Internal,  ///< Inner faces that have a name: a face zone.
  Cyclic,    ///< One of two periodic sides, which match face for face.
  CyclicAmi, ///< One of two sides that slide along each other.
};

/// As users write them, and as the array `PatchTypes` holds them.
inline constexpr std::array<std::string_view, 9> patchTypeNames = {
  "wall",   "patch",    "symmetry", "symmetryPlane", "empty",
  "baffle", "internal", "cyclic",   "cyclicAMI"};

inline std::string_view nameOf(PatchType type)
{
  return patchTypeNames[static_cast<std::size_t>(type)];
}

inline std::optional<PatchType> patchTypeNamed(std::string_view name)
{
  for (std::size_t type = 0; type < patchTypeNames.size(); ++type)
  {
    if (patchTypeNames[type] == name)
    {
      return static_cast<PatchType>(type);
    }
  }
  return {};
}

} // namespace kerf
