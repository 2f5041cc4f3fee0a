#include "Readers/Horizon/HeightGrid.h"
#include "Text/Encoding.h"
#include "Text/Files.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <gdal.h>

#include <cmath>
#include <filesystem>
#include <memory>
#include <mutex>

namespace kerf
{
namespace
{

/// Formats that hold heights themselves. Others, such as VRT and WMS, can point to any address.
constexpr std::array<const char*, 22> rasterDrivers = {
  "GTiff", "AAIGrid", "GRASSASCIIGrid", "GSAG",    "GSBG", "GS7BG", "EHdr", "ENVI", "HFA", "netCDF",
  "GMT",   "GPKG",    "USGSDEM",        "SRTMHGT", "DTED", "GXF",   "SAGA", "RST",  "BT",  "AIG",
  "PNG",   nullptr};

/// While it lasts GDAL prints nothing, and reads text grids in doubles.
class RasterSettings
{
public:
  RasterSettings()
  {
    static std::once_flag registered;
    std::call_once(registered, GDALAllRegister);
    CPLPushErrorHandler(CPLQuietErrorHandler);
    CPLErrorReset();
    setTextType("Float64");
  }
  RasterSettings(const RasterSettings&) = delete;
  RasterSettings& operator=(const RasterSettings&) = delete;
  ~RasterSettings()
  {
    setTextType(nullptr);
    CPLPopErrorHandler();
  }

private:
  static void setTextType(const char* type)
  {
    CPLSetThreadLocalConfigOption("AAIGRID_DATATYPE", type);
    CPLSetThreadLocalConfigOption("GRASSASCIIGRID_DATATYPE", type);
  }
};

/// A file in GDAL's memory, through which it gets text that has been decoded.
class MemoryFile
{
public:
  explicit MemoryFile(std::string text)
    : m_text(std::move(text))
    , m_path(fmt::format("/vsimem/kerf-{}", static_cast<const void*>(this)))
  {
    VSIFCloseL(VSIFileFromMemBuffer(m_path.c_str(), reinterpret_cast<GByte*>(m_text.data()),
                                    m_text.size(), FALSE));
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { VSIUnlink(m_path.c_str()); }

  [[nodiscard]] const std::string& path() const { return m_path; }

private:
  std::string m_text;
  std::string m_path;
};

bool isTextRaster(std::string_view bytes)
{
  std::string start = lowerCase(bytes.substr(0, 64));
  std::erase(start, '\0');
  return startsLikeText(bytes) &&
         (start.find("ncols") != std::string::npos || start.find("dsaa") != std::string::npos);
}

[[noreturn]] void rejectRaster(const std::string& path)
{
  throw InputError("{}: the raster is damaged or cut short. GDAL says: {}", path,
                   CPLGetLastErrorMsg());
}

void readHeights(GDALRasterBandH band, const std::string& path, HeightGrid& grid)
{
  const int width = static_cast<int>(grid.sizeI);
  const double scale = GDALGetRasterScale(band, nullptr);
  const double offset = GDALGetRasterOffset(band, nullptr);
  std::vector<double> values(width);
  std::vector<unsigned char> defined(width);
  for (int row = 0; row < grid.sizeJ; ++row)
  {
    const auto read = [&](GDALRasterBandH from, void* to, GDALDataType type)
    { return GDALRasterIO(from, GF_Read, 0, row, width, 1, to, width, 1, type, 0, 0) == CE_None; };
    if (!read(band, values.data(), GDT_Float64) ||
        !read(GDALGetMaskBand(band), defined.data(), GDT_Byte))
    {
      rejectRaster(path);
    }
    for (int column = 0; column < width; ++column)
    {
      grid.heights.push_back(defined[column] != 0 ? scale * values[column] + offset : NAN);
    }
  }
}

HeightGrid gridOfRaster(GDALDatasetH raster, const std::string& path)
{
  if (GDALGetRasterCount(raster) == 0)
  {
    throw InputError("{}: the file holds no raster, or several. Export the one with the heights.",
                     path);
  }
  std::array<double, 6> affine{};
  if (GDALGetGeoTransform(raster, affine.data()) != CE_None)
  {
    throw InputError("{}: the raster has no coordinates. Give it a world file.", path);
  }
  HeightGrid grid;
  setGridSize(GDALGetRasterXSize(raster), GDALGetRasterYSize(raster), path, grid);
  grid.stepI = Vec2(affine[1], affine[4]);
  grid.stepJ = Vec2(affine[2], affine[5]);
  grid.origin = Vec2(affine[0], affine[3]) + (grid.stepI + grid.stepJ) / 2;
  readHeights(GDALGetRasterBand(raster, 1), path, grid);
  return grid;
}

} // namespace

std::optional<HeightGrid> readRaster(const std::string& path, std::string_view bytes)
{
  const RasterSettings settings;
  std::optional<MemoryFile> decoded;
  std::string source = (lowerCase(path).ends_with(".gz") ? "/vsigzip/" : "") +
                       std::filesystem::absolute(path).string();
  if (isTextRaster(bytes))
  {
    source = decoded.emplace(decodeText(std::string(bytes), path)).path();
  }
  const auto close = [](void* dataset) { GDALClose(dataset); };
  const std::unique_ptr<void, decltype(close)> raster(
    GDALOpenEx(source.c_str(), GDAL_OF_RASTER, rasterDrivers.data(), nullptr, nullptr));
  if (!raster && (decoded || (!startsLikeText(bytes) && CPLGetLastErrorType() >= CE_Failure)))
  {
    rejectRaster(path);
  }
  return raster ? std::optional(gridOfRaster(raster.get(), path)) : std::nullopt;
}

} // namespace kerf
