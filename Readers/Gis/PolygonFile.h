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

/// Reads all layers of a local GeoJSON, Shapefile, GeoPackage, DXF or WKT file, by its extension.
/// Closed lines count as rings. Points and open lines are left out, with a warning.
/// Throws InputError if the file cannot be read whole.
PolygonFile readPolygons(const std::string& path, polygon::OutputForm form, Progress& progress);

/// The same for the bytes of a WKT file.
PolygonFile parseWkt(std::string bytes, const std::string& name, polygon::OutputForm form,
                     Progress& progress);

} // namespace kerf::gis
