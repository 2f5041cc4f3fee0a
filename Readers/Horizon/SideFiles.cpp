#include "Readers/Horizon/SideFiles.h"

#include "Text/Files.h"
#include "Text/Words.h"

#include <fmt/core.h>
#include <gdal.h>

#include <array>
#include <filesystem>
#include <set>

namespace kerf
{
namespace
{

/// The names, in lower case, of the files that can describe the raster `own`.
std::set<std::string> sideFileNames(const std::string& own)
{
  const std::string stem = own.substr(0, own.rfind('.'));
  std::set<std::string> names = {own + ".msk", own + 'w'};
  for (const char* ending :
       {".hdr", ".prj", ".wld", ".tab", ".aux.xml", ".sgrd", ".rdc", ".ref", ".ige"})
  {
    names.insert({own + ending, stem + ending});
  }
  if (own.size() > stem.size() + 1) // A world file, such as .tfw for .tif.
  {
    names.insert(own.substr(0, stem.size() + 2) + own.back() + 'w');
  }
  return names;
}

/// GDAL takes some names for descriptions of a source, so only plain letters are kept.
std::string plainName(std::string name)
{
  const auto isPlain = [](char c)
  { return isDigit(c) || (lowerCase(c) >= 'a' && lowerCase(c) <= 'z') || c == '.' || c == '-'; };
  std::ranges::replace_if(name, std::not_fn(isPlain), '_');
  return name;
}

bool opensAsTiff(const std::string& path)
{
  constexpr std::array<const char*, 2> tiff = {"GTiff", nullptr};
  GDALDatasetH dataset = GDALOpenEx(path.c_str(), GDAL_OF_RASTER, tiff.data(), nullptr, nullptr);
  if (dataset == nullptr)
  {
    return false;
  }
  GDALClose(dataset);
  return true;
}

} // namespace

std::string holdRasterWithSideFiles(const std::string& path, std::string bytes,
                                    gis::GdalScope& gdal, Progress& progress)
{
  const std::filesystem::path file = std::filesystem::absolute(path);
  const std::string own =
    (sameWord(file.extension().string(), ".gz") ? file.stem() : file.filename());
  const std::set<std::string> sideNames = sideFileNames(lowerCase(own));
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(file.parent_path(), error))
  {
    const std::string name = entry.path().filename();
    // An Arc/Info grid is a folder of .adf files.
    const bool belongs = sideNames.contains(lowerCase(name)) ||
                         (formatExtension(own) == ".adf" && formatExtension(name) == ".adf");
    if (name == own || !belongs || !entry.is_regular_file(error))
    {
      continue;
    }
    std::string side = readStoredBytes(entry.path());
    if (formatExtension(name) == ".msk" && !opensAsTiff(gdal.hold(side, "mask/trial.tif")))
    {
      progress.warn(fmt::format("{}: the mask {} is no TIFF file, and is not used.", path, name));
      continue;
    }
    gdal.hold(std::move(side), plainName(name));
  }
  return gdal.hold(std::move(bytes), plainName(own));
}

} // namespace kerf
