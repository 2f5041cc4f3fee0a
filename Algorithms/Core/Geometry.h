#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

namespace kerf
{

using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;
using Box = Eigen::AlignedBox3d;

} // namespace kerf
