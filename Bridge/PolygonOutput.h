#pragma once

#include "Polygon/Polygons.h"

#include <string>

class vtkPolyData;

namespace kerf
{

inline constexpr const char* polygonIdName = "PolygonId";
inline constexpr const char* featureIdName = "FeatureId";
inline constexpr const char* isHoleName = "IsHole";
inline constexpr const char* coordinateSystemName = "CoordinateSystem";

/// Hands the points, cells and ids to `output`, without a copy.
void storePolygons(polygon::Polygons polygons, bool withFeatureIds,
                   const std::string& coordinateSystem, vtkPolyData* output);

} // namespace kerf
