#include "Readers/Image/Image.h"
#include "Fuzz.h"

void kerf::parseFuzzed(const std::string& bytes)
{
  const Image image = parseImage(bytes, "fuzzed", [&](const std::string&) { return bytes; });
  const auto count =
    std::visit([](const auto& voxels) { return std::ssize(voxels); }, image.voxels);
  require(count == image.size[0] * image.size[1] * image.size[2] && image.steps.allFinite());
}
