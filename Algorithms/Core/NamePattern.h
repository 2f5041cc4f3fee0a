#pragma once

#include <string_view>

namespace kerf
{

/// Whether a name fits a pattern, in which `*` stands for any text and `?` for any one byte.
inline bool fitsPattern(std::string_view name, std::string_view pattern)
{
  std::size_t star = std::string_view::npos; // The last one, which takes a byte more on a mismatch.
  std::size_t afterStar = 0;
  std::size_t k = 0;
  for (std::size_t at = 0; at < name.size();)
  {
    if (k < pattern.size() && pattern[k] == '*')
    {
      star = k++;
      afterStar = at;
    }
    else if (k < pattern.size() && (pattern[k] == '?' || pattern[k] == name[at]))
    {
      ++k;
      ++at;
    }
    else if (star != std::string_view::npos)
    {
      k = star + 1;
      at = ++afterStar;
    }
    else
    {
      return false;
    }
  }
  return pattern.find_first_not_of('*', k) == std::string_view::npos;
}

} // namespace kerf
