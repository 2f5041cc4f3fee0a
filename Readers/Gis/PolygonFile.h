#pragma once

#include "Polygon/Attributes.h"
#include "Polygon/Polygons.h"

namespace kerf::gis
{

struct PolygonFile
{
  polygon::Polygons polygons;
  polygon::Attributes attributes; ///< Its rows go by `polygons.featureIds`.
};

struct PolygonFileOptions
{
  polygon::OutputForm form = polygon::OutputForm::Filled;
  std::string holeLayers = {}; ///< Of a drawing: see `moveHolesToTheirLayers`.
};

/// Reads all layers of a local GeoJSON, Shapefile, GeoPackage, DXF or WKT file, told apart by
/// content. Closed lines count as rings. Points and open lines are left out, with a warning. Throws
/// InputError if the file cannot be read whole.
PolygonFile readPolygons(const std::string& path, const PolygonFileOptions& options,
                         Progress& progress);

/// The same for a file's unpacked bytes.
PolygonFile parseDxf(std::string bytes, const std::string& name, const PolygonFileOptions& options,
                     Progress& progress);
PolygonFile parseGeoJson(std::string bytes, const std::string& name, polygon::OutputForm form,
                         Progress& progress);
PolygonFile parseWkt(std::string bytes, const std::string& name, polygon::OutputForm form,
                     Progress& progress);

} // namespace kerf::gis
