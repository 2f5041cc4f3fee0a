#pragma once

#include "Polygon/LineClipping.h"

#include <string>

class vtkPolyData;

namespace kerf
{

class PolygonInput;

inline constexpr const char* polygonIdName = "PolygonId";
inline constexpr const char* featureIdName = "FeatureId";
inline constexpr const char* isHoleName = "IsHole";
inline constexpr const char* coordinateSystemName = "CoordinateSystem";

/// Hands the points, cells and ids to `output`, without a copy.
void storePolygons(polygon::Polygons polygons, bool withFeatureIds,
                   const std::string& coordinateSystem, vtkPolyData* output);

/// The same for a result of `input`, which lends its coordinate system and, if features were kept,
/// its cell arrays.
void storeResult(polygon::Polygons polygons, const PolygonInput& input, bool keptFeatures,
                 vtkPolyData* output);

/// Hands over parts of the lines of `input`, with their features' ids and cell arrays.
void storeLines(polygon::ClippedLines lines, const PolygonInput& input, vtkPolyData* output);

} // namespace kerf
