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
};

/// Reads an airfoil in Selig's order (tail, nose, tail) or Lednicer's (two runs from the nose),
/// told apart by the points themselves. Throws InputError, starting with `name`, if it is neither.
AirfoilFile parseAirfoil(std::string bytes, const std::string& name);

} // namespace kerf
