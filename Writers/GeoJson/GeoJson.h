#pragma once

#include "Polygon/Attributes.h"
#include "Polygon/Polygons.h"

namespace kerf
{

/// Replaces a file with a FeatureCollection that has a line for each feature of `contours`.
/// Numbers keep every bit. Heights are written only if some point has one.
void writeGeoJson(const std::string& path, const polygon::Polygons& contours,
                  const polygon::Attributes& attributes);

} // namespace kerf
