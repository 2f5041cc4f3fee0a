#include "Readers/Gis/PolygonSource.h"

#include "Core/Error.h"
#include "Readers/Gis/DxfText.h"
#include "Text/Encoding.h"
#include "Text/Files.h"
#include "Text/Words.h"

#include <filesystem>
#include <map>
#include <optional>

namespace kerf::gis
{
namespace
{

/// In the order of PolygonFormat.
constexpr std::array<const char*, 4> vectorDrivers = {"GeoJSON", "ESRI Shapefile", "GPKG", "DXF"};

std::optional<PolygonFormat> formatOfStart(std::string start)
{
  using namespace std::string_view_literals;
  if (start.starts_with("\0\0\x27\x0a"sv))
  {
    return PolygonFormat::Shapefile;
  }
  if (start.starts_with("SQLite format 3"))
  {
    return PolygonFormat::GeoPackage;
  }
  std::erase_if(start, [](char c) { return c <= ' ' || c > '~'; }); // In any encoding.
  start = lowerCase(start);
  const auto startsWith = [&](const char* word) { return start.starts_with(word); };
  if (startsWith("autocadbinarydxf") || startsWith("0section"))
  {
    return PolygonFormat::Dxf;
  }
  if (startsWith("{"))
  {
    return PolygonFormat::GeoJson;
  }
  const bool isWkt =
    std::ranges::any_of(std::array{"polygon", "multipolygon", "srid="}, startsWith);
  return isWkt ? std::optional(PolygonFormat::Wkt) : std::nullopt;
}

GDALDatasetUniquePtr openWithDriver(const std::string& source, const std::string& name,
                                    PolygonFormat format, const GdalScope& gdal)
{
  const std::array<const char*, 2> drivers = {vectorDrivers.at(static_cast<int>(format)), nullptr};
  const std::array<const char*, 3> options = {"DATE_AS_STRING=YES", "NATIVE_DATA=YES", nullptr};
  GDALDatasetUniquePtr dataset(
    GDALDataset::Open(source.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data(),
                      format == PolygonFormat::GeoJson ? options.data() : nullptr));
  gdal.check();
  if (!dataset)
  {
    throw InputError("{} is not in the {} format, or is cut short.", name, drivers[0]);
  }
  return dataset;
}

} // namespace

PolygonFormat polygonFormatOf(const std::string& path)
{
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error))
  {
    throw InputError("Cannot read {}: there is no such file on this computer.", path);
  }
  constexpr std::size_t startBytes = 256;
  const std::string start = readStoredStart(path, startBytes);
  if (const auto format =
        formatOfStart(isGzip(start) ? readBytes(path).substr(0, startBytes) : start))
  {
    return *format;
  }
  static const std::map<std::string, PolygonFormat> formats = {
    {".geojson", PolygonFormat::GeoJson}, {".json", PolygonFormat::GeoJson},
    {".shp", PolygonFormat::Shapefile},   {".gpkg", PolygonFormat::GeoPackage},
    {".dxf", PolygonFormat::Dxf},         {".wkt", PolygonFormat::Wkt}};
  const auto found = formats.find(formatExtension(path));
  if (found == formats.end())
  {
    throw InputError("{}: the content does not tell the format, so the name must end in .geojson, "
                     ".json, .shp, .gpkg, .dxf or .wkt.",
                     path);
  }
  return found->second;
}

GDALDatasetUniquePtr openPolygons(const std::string& path, PolygonFormat format, GdalScope& gdal)
{
  if (format == PolygonFormat::GeoJson || format == PolygonFormat::Dxf)
  {
    return openPolygonBytes(readBytes(path), path, format, gdal);
  }
  // GDAL cannot take this path for an address, or for one of its virtual file systems.
  return openWithDriver("/." + std::filesystem::absolute(path).string(), path, format, gdal);
}

GDALDatasetUniquePtr openPolygonBytes(std::string bytes, const std::string& name,
                                      PolygonFormat format, GdalScope& gdal)
{
  if (format == PolygonFormat::GeoJson)
  {
    return openWithDriver(gdal.hold(decodeText(std::move(bytes), name), "map.geojson"), name,
                          format, gdal);
  }
  bytes = isBinaryDxf(bytes) ? textOfBinaryDxf(bytes, name) : std::move(bytes);
  // A drawing that is not in Unicode names its code page, which GDAL then applies.
  const bool isUnicode = !hasLegacyEncoding(bytes);
  const CPLConfigOptionSetter encoding("DXF_ENCODING", isUnicode ? "UTF-8" : nullptr, false);
  bytes = isUnicode ? decodeText(std::move(bytes), name) : std::move(bytes);
  bytes = checkedDxfText(bytes, name);
  // GDAL looks at that option only after it has read a header.
  if (isUnicode && bytes.find("HEADER") == std::string::npos &&
      std::ranges::any_of(bytes, [](char c) { return (c & 0x80) != 0; }))
  {
    bytes.insert(0, "0\nSECTION\n2\nHEADER\n0\nENDSEC\n");
  }
  return openWithDriver(gdal.hold(std::move(bytes), "drawing.dxf"), name, format, gdal);
}

} // namespace kerf::gis
