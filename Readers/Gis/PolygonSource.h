#pragma once

#include "Readers/Gdal/GdalScope.h"

#include <gdal_priv.h>

namespace kerf::gis
{

enum class PolygonFormat
{
  GeoJson,
  Shapefile,
  GeoPackage,
  Dxf,
  Wkt
};

/// By the file's first bytes, or if they do not tell, by its extension. Throws InputError if
/// neither does, or if the path is no local file.
PolygonFormat polygonFormatOf(const std::string& path);

/// Opens a file that is not WKT. GDAL is held to one driver, since others follow links to further
/// files and to servers.
GDALDatasetUniquePtr openPolygons(const std::string& path, PolygonFormat format, GdalScope& gdal);

/// The same for the unpacked bytes of a GeoJSON or DXF file.
GDALDatasetUniquePtr openPolygonBytes(std::string bytes, const std::string& name,
                                      PolygonFormat format, GdalScope& gdal);

} // namespace kerf::gis
