#pragma once

#include "Core/Error.h"
#include "Core/TriangleSoup.h"

#include <cstdlib>
#include <string>

namespace kerf
{

/// Each program defines this. It may throw InputError; anything else is a finding.
void parseFuzzed(const std::string& bytes);

inline void require(bool condition)
{
  if (!condition)
  {
    std::abort();
  }
}

inline void requireSound(const TriangleSoup& soup)
{
  for (std::size_t triangle = 0; triangle < soup.triangles.size(); ++triangle)
  {
    require(!soup.patchNames.at(soup.patches.at(triangle)).empty());
    for (const std::int32_t corner : soup.triangles[triangle])
    {
      require(soup.points.at(corner).allFinite());
    }
  }
}

} // namespace kerf

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
  try
  {
    kerf::parseFuzzed(std::string(data, data + size));
  }
  catch (const kerf::InputError&)
  {
    // A refusal is a right answer.
  }
  return 0;
}
