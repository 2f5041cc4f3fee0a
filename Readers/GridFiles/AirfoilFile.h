#pragma once

#include "Core/Geometry.h"

#include <string>
#include <vector>

namespace kerf
{

struct AirfoilFile
{
  std::string title;
  std::vector<Vec2> outline; ///< From the tail over the top and back. No point is repeated.
  std::vector<std::string> warnings = {};
};

/// Reads an airfoil in Selig's order (tail, nose, tail) or Lednicer's (two runs from the nose),
/// told apart by the points themselves. Notes between and after them are passed over. Throws
/// InputError, starting with `name`, if it is neither.
AirfoilFile parseAirfoil(std::string bytes, const std::string& name);

/// Whether a file is an airfoil, and not Tecplot's or another table of the same extension.
bool holdsAirfoil(const std::string& path);

} // namespace kerf
