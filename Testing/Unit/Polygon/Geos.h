#pragma once

#include "Support.h"

#include <geos_c.h>

#include <memory>

namespace kerf::polygon
{

inline GEOSContextHandle_t geos()
{
  static GEOSContextHandle_t context = GEOS_init_r();
  return context;
}

struct GeosDeleter
{
  void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(geos(), geometry); }
};
using GeosGeometry = std::unique_ptr<GEOSGeometry, GeosDeleter>;

inline GEOSGeometry* newGeosRing(Path ring)
{
  ring.push_back(Vec2(ring[0]));
  return GEOSGeom_createLinearRing_r(
    geos(), GEOSCoordSeq_copyFromBuffer_r(geos(), ring[0].data(), ring.size(), 0, 0));
}

/// A multipolygon. Each hole belongs to the last shell before it.
inline GeosGeometry toGeos(const Paths& rings, std::span<const unsigned char> isHole = {})
{
  std::vector<GEOSGeometry*> polygons;
  for (std::size_t ring = 0; ring < rings.size();)
  {
    GEOSGeometry* shell = newGeosRing(rings[ring++]);
    std::vector<GEOSGeometry*> holes;
    while (ring < isHole.size() && isHole[ring] != 0)
    {
      holes.push_back(newGeosRing(rings[ring++]));
    }
    polygons.push_back(GEOSGeom_createPolygon_r(geos(), shell, holes.data(), holes.size()));
  }
  return GeosGeometry(
    GEOSGeom_createCollection_r(geos(), GEOS_MULTIPOLYGON, polygons.data(), polygons.size()));
}

inline double areaOf(const GeosGeometry& geometry)
{
  double area = 0;
  GEOSArea_r(geos(), geometry.get(), &area);
  return area;
}

inline GeosGeometry toGeosLine(const Path& line)
{
  return GeosGeometry(GEOSGeom_createLineString_r(
    geos(), GEOSCoordSeq_copyFromBuffer_r(geos(), line[0].data(), line.size(), 0, 0)));
}

inline double lengthOf(const GeosGeometry& geometry)
{
  double length = 0;
  GEOSLength_r(geos(), geometry.get(), &length);
  return length;
}

/// What GEOS says of contours: "Valid Geometry", or their fault.
inline std::string verdictOn(const Polygons& contours)
{
  char* reason = GEOSisValidReason_r(geos(), toGeos(pathsOf(contours), contours.isHole).get());
  std::string verdict = reason;
  GEOSFree_r(geos(), reason);
  return verdict;
}

inline constexpr const char* valid = "Valid Geometry";

} // namespace kerf::polygon
