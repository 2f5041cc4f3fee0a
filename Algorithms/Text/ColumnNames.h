#pragma once

#include <string>
#include <string_view>

namespace kerf
{

enum class ColumnRole
{
  X,
  Y,
  Z,
  I, ///< Or the inline.
  J, ///< Or the crossline.
  Radius,
  Turn,
  Curve,
  Horizon,
  Label, ///< Known to be none of the above: an id, a name, an error.
  Unknown
};

/// The usual name, such as "x" or "turn".
std::string_view nameOf(ColumnRole role);

struct ColumnMeaning
{
  ColumnRole role = ColumnRole::Unknown;
  int rank = 0;         ///< Of two columns with one role, the lower rank is the likelier.
  bool isLoose = false; ///< Whether the name has other words too, which could change its sense.
  std::string lengthUnit = {}; ///< "m", "km" or "ft"; empty for any other, or none.
};

/// What a header such as "Easting_m", "CDP X", "Z (ft)" or "well no." says of its column.
ColumnMeaning meaningOfColumn(std::string_view name);

/// Whether a word is no name by itself, but ends one: "name", "coordinate", "ft".
bool onlyQualifiesName(std::string_view word);

} // namespace kerf
