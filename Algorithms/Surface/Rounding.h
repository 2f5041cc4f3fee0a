#pragma once

#include "Core/Geometry.h"

namespace kerf::surface
{

/// The distance that is lost in rounding, near this point.
inline double roundingAt(const Vec3& point)
{
  return 1e-15 * point.lpNorm<Eigen::Infinity>();
}

} // namespace kerf::surface
