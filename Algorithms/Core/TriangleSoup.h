#pragma once

#include "Core/Geometry.h"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace kerf
{

/// Triangles as a file or a pipeline gives them: nothing is promised of how they join or face.
struct TriangleSoup
{
  std::vector<Vec3> points;
  std::vector<std::array<std::int32_t, 3>> triangles;
  std::vector<std::int32_t> patches; ///< For each triangle, an index into `patchNames`.
  std::vector<std::string> patchNames;
};

} // namespace kerf
