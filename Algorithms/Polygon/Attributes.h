#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace kerf::polygon
{

/// A list or an object, as JSON.
struct JsonText
{
  std::string text;
};

/// In place of a value that a feature does not even name.
struct Absent
{
};

/// Null, or a number, or UTF-8 text, or one of the rarer kinds.
using Value =
  std::variant<std::monostate, std::int64_t, double, std::string, bool, JsonText, Absent>;

/// A column of the table that has a row for each feature.
struct Attribute
{
  std::string name;
  std::vector<Value> values;
  bool isId = false; ///< Whether it holds the ids of GeoJSON, which stand beside the properties.
};

/// What a map file holds besides its shapes.
struct Attributes
{
  std::vector<Attribute> columns;
  std::string coordinateSystem; ///< Such as "EPSG:32633", or WKT; empty if it is unknown.
};

} // namespace kerf::polygon
