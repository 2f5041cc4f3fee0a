#include "Fuzz.h"
#include "Readers/Gis/PolygonFile.h"

void kerf::parseFuzzed(const std::string& bytes)
{
  Progress progress;
  const bool isDrawing = bytes.starts_with('0') || bytes.starts_with('A');
  const polygon::Polygons polygons =
    (isDrawing ? gis::parseDxf(bytes, "fuzzed", {}, progress)
               : (bytes.starts_with('{') ? gis::parseGeoJson : gis::parseWkt)(
                   bytes, "fuzzed", polygon::OutputForm::Filled, progress))
      .polygons;
  for (const Id id : polygons.connectivity)
  {
    require(id < std::ssize(polygons.points) && polygons.points[id].allFinite());
  }
}
