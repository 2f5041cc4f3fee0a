#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kerf
{

/// What a format allows in a name, beside digits and the letters of any script.
struct NameRules
{
  std::string_view marks; ///< Any other mark becomes an underscore.
  std::size_t maxBytes;
  bool startsWithLetter = false;               ///< Or else an underscore is put first.
  std::vector<std::string_view> reserved = {}; ///< These get an underscore at their end.
};

/// Distinct names that keep the rules. One that does so already stays as it is, the first time
/// that it occurs. A repeat gets a number, as in `wall_2`.
std::vector<std::string> legalNames(const std::vector<std::string>& names, const NameRules& rules);

} // namespace kerf
