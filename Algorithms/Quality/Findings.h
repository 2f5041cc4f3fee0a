#pragma once

#include <fmt/core.h>

#include <span>
#include <string>
#include <vector>

namespace kerf
{

/// How often a check failed.
struct Finding
{
  const char* name;
  std::size_t count;
};

/// "3 open cells" and the like, for each count that is not 0.
inline std::vector<std::string> describeFailures(std::span<const Finding> findings)
{
  std::vector<std::string> lines;
  for (const auto& [name, count] : findings)
  {
    if (count > 0)
    {
      lines.push_back(fmt::format("{} {}", count, name));
    }
  }
  return lines;
}

} // namespace kerf
