#include "Readers/Horizon/HeightGrid.h"
#include "Readers/Horizon/SideFiles.h"
#include "Text/Encoding.h"

#include <cpl_error.h>
#include <gdal.h>

#include <cmath>
#include <memory>

namespace kerf
{
namespace
{

/// Formats that hold heights themselves. Others, such as VRT and WMS, can point to any address.
constexpr std::array<const char*, 15> selfDescribingDrivers = {
  "GTiff", "GSBG", "GS7BG", "HFA", "netCDF", "GPKG", "USGSDEM", "SRTMHGT",
  "DTED",  "SAGA", "RST",   "BT",  "AIG",    "PNG",  nullptr};

/// These take any file for raw numbers if a header lies beside it.
constexpr std::array<const char*, 3> rawDrivers = {"EHdr", "ENVI", nullptr};

struct CloseDataset
{
  void operator()(void* dataset) const { GDALClose(dataset); }
};
using Dataset = std::unique_ptr<void, CloseDataset>;

Dataset openRaster(const std::string& source, std::span<const char* const> drivers)
{
  return Dataset(GDALOpenEx(source.c_str(), GDAL_OF_RASTER, drivers.data(), nullptr, nullptr));
}

[[noreturn]] void rejectRaster(const std::string& path, const gis::GdalScope& gdal)
{
  gdal.check();
  throw InputError("{}: the raster is damaged or cut short.", path);
}

/// The bytes that the header of a raw raster calls for, without any that precede them.
double rawSizeOf(GDALDatasetH raster)
{
  const int bands = GDALGetRasterCount(raster);
  const int bytes =
    bands > 0 ? GDALGetDataTypeSizeBytes(GDALGetRasterDataType(GDALGetRasterBand(raster, 1))) : 0;
  return 1.0 * GDALGetRasterXSize(raster) * GDALGetRasterYSize(raster) * bands * bytes;
}

/// Null if it has none but its no-data value. To find a mask, GDAL would also open the overviews
/// that the file names, wherever they are.
GDALRasterBandH maskOf(GDALDatasetH raster, const std::string& path, Progress& progress)
{
  if (GDALGetMetadataItem(raster, "OVERVIEW_FILE", "OVERVIEWS") != nullptr)
  {
    progress.warn(fmt::format(
      "{}: the link to its overviews is not followed, and so no mask is looked for.", path));
    return nullptr;
  }
  GDALRasterBandH band = GDALGetRasterBand(raster, 1);
  return (GDALGetMaskFlags(band) & (GMF_ALL_VALID | GMF_NODATA)) != 0 ? nullptr
                                                                      : GDALGetMaskBand(band);
}

/// Returns whether all rows could be read.
bool readHeights(GDALRasterBandH band, GDALRasterBandH mask, HeightGrid& grid, Progress& progress)
{
  int hasMark = 0;
  const double mark = GDALGetRasterNoDataValue(band, &hasMark);
  grid.undefined = hasMark != 0 ? std::optional(mark) : std::nullopt;
  grid.scale = GDALGetRasterScale(band, nullptr);
  grid.offset = GDALGetRasterOffset(band, nullptr);
  const int width = static_cast<int>(grid.sizeI);
  std::vector<double> values(width);
  std::vector<unsigned char> defined(width, 1);
  for (int row = 0; row < grid.sizeJ; ++row)
  {
    progress.check();
    const auto read = [&](GDALRasterBandH from, void* to, GDALDataType type)
    { return GDALRasterIO(from, GF_Read, 0, row, width, 1, to, width, 1, type, 0, 0) == CE_None; };
    if (!read(band, values.data(), GDT_Float64) ||
        (mask != nullptr && !read(mask, defined.data(), GDT_Byte)))
    {
      return false;
    }
    for (int column = 0; column < width; ++column)
    {
      grid.heights.push_back(defined[column] != 0 ? values[column] : NAN);
    }
  }
  return true;
}

HeightGrid emptyGridOf(GDALDatasetH raster, const std::string& path)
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
  return grid;
}

} // namespace

std::optional<HeightGrid> readRaster(const std::string& path, const std::string& bytes,
                                     RasterKinds kinds, Progress& progress)
{
  gis::GdalScope gdal(path);
  const std::string source = holdRasterWithSideFiles(path, bytes, gdal, progress);
  gdal.forgetFailure();
  const bool isRaw = kinds != RasterKinds::SelfDescribing;
  const Dataset raster =
    isRaw ? openRaster(source, rawDrivers) : openRaster(source, selfDescribingDrivers);
  if (!raster)
  {
    if (!startsLikeText(bytes))
    {
      gdal.check();
    }
    return std::nullopt;
  }
  if (const double needed = rawSizeOf(raster.get()), held = static_cast<double>(bytes.size());
      isRaw && held != needed)
  {
    if (kinds == RasterKinds::RawOfExactSize)
    {
      return std::nullopt;
    }
    const std::string sizes = fmt::format(
      "{}: the header beside it describes {:.0f} bytes of heights, and the file has {:.0f}.", path,
      needed, held);
    held < needed ? throw InputError("{} It may be cut short.", sizes) : progress.warn(sizes);
  }
  HeightGrid grid = emptyGridOf(raster.get(), path);
  if (!readHeights(GDALGetRasterBand(raster.get(), 1), maskOf(raster.get(), path, progress), grid,
                   progress))
  {
    rejectRaster(path, gdal);
  }
  return grid;
}

} // namespace kerf
