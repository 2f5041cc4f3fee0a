#include "Readers/Claims.h"

#include "Text/Files.h"

#include <filesystem>

namespace kerf
{

bool claimsFile(const char* path, std::initializer_list<std::string_view> sharedExtensions,
                const std::function<bool(Progress&)>& canRead)
{
  try
  {
    Progress progress;
    return path != nullptr && (!hasExtension(path, sharedExtensions) || canRead(progress));
  }
  catch (const std::exception&)
  {
    return false;
  }
}

bool isLargeFile(const char* path)
{
  return std::filesystem::file_size(path) > (std::size_t{32} << 20);
}

} // namespace kerf
