#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace kerf::polygon
{

/// Missing, or a number, or UTF-8 text.
using Value = std::variant<std::monostate, std::int64_t, double, std::string>;

/// A column of the table that has a row for each feature.
struct Attribute
{
  std::string name;
  std::vector<Value> values;
};

/// What a map file holds besides its shapes.
struct Attributes
{
  std::vector<Attribute> columns;
  std::string coordinateSystem; ///< Such as "EPSG:32633"; empty if it is unknown.
};

} // namespace kerf::polygon
