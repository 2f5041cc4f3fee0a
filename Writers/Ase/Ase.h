#pragma once

#include "Core/Geometry.h"

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace kerf
{

/// A named mesh, or without triangles a cloud of points.
struct AseObject
{
  std::string name;
  std::vector<Vec3> points;
  std::vector<std::array<std::int32_t, 3>> triangles;
  std::string material = {}; ///< Empty: named like the object.
};

/// Writes 3ds Max's ASCII format, with a material for each object and every bit of the points.
/// Throws InputError, and leaves any old file whole, if a point is not finite or writing fails.
void writeAse(const std::string& path, std::span<const AseObject> objects);

} // namespace kerf
