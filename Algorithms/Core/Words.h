#pragma once

#include "Core/Geometry.h"

#include <fmt/format.h>

#include <string>

// Parts of messages for users.
namespace kerf
{

/// As in "(0, 1.5, -2)".
inline std::string placeInWords(const Vec3& at)
{
  return fmt::format("({:.7g}, {:.7g}, {:.7g})", at.x(), at.y(), at.z());
}

/// As in "1 cell" and "2 cells".
inline std::string counted(std::integral auto count, std::string_view one, std::string_view many)
{
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

/// The first of some names, as in "a, b, c and 4 more".
template <typename Names>
std::string listed(const Names& names, std::size_t most)
{
  const auto end =
    std::next(names.begin(), static_cast<std::ptrdiff_t>(std::min(names.size(), most)));
  return fmt::format("{}{}", fmt::join(names.begin(), end, ", "),
                     end == names.end() ? "" : fmt::format(" and {} more", names.size() - most));
}

} // namespace kerf
