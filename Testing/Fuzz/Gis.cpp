#include "Fuzz.h"
#include "Readers/Gis/PolygonFile.h"

void kerf::parseFuzzed(const std::string& bytes)
{
  Progress progress;
  const polygon::Polygons polygons =
    gis::parseWkt(bytes, "fuzzed", polygon::OutputForm::Filled, progress).polygons;
  for (const Id id : polygons.connectivity)
  {
    require(id < std::ssize(polygons.points) && polygons.points[id].allFinite());
  }
}
