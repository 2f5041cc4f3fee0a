#pragma once

#include "Polygon/Attributes.h"

class OGRFeature;

namespace kerf::gis
{

struct Property
{
  std::string name;
  polygon::Value value;
  bool isId = false; ///< The "id" of a GeoJSON feature, which stands beside its properties.
};

/// A feature's values. Those of GeoJSON come from its own text, in which each has its own type.
std::vector<Property> propertiesOf(const OGRFeature& feature);

} // namespace kerf::gis
