#pragma once

#include "Core/Buffer.h"
#include "Core/Progress.h"
#include "Domain/Domain.h"

#include <algorithm>
#include <array>

namespace kerf::voxels
{

using Place = Eigen::Array<std::ptrdiff_t, 3, 1>;
using Eight = Eigen::Array<double, 8, 1>;

/// The weights of a cell's corners at a point in the unit cube.
inline Eight trilinear(const Vec3& at)
{
  const Eigen::Array4d layer = Eigen::Array4d(1 - at.x(), at.x(), 1 - at.x(), at.x()) *
                               Eigen::Array4d(1 - at.y(), 1 - at.y(), at.y(), at.y());
  return (Eight() << (1 - at.z()) * layer, at.z() * layer).finished();
}

/// The cube between the centres of eight voxels.
struct Cell
{
  Vec3 origin;
  Eigen::Array<Material, 8, 1> materials;
  Eight values; ///< Unset if it is uniform.
  bool isUniform;

  /// The values at the corners that are of a material, and 0 at the others.
  [[nodiscard]] Eight valuesOf(Material material) const
  {
    return (materials == material).select(values, 0.0);
  }
};

/// Materials as a function of a point, in coordinates in which voxel centres are whole numbers.
/// The voxels at the border go on for ever.
///
/// With thresholds, the material is the number of them that the interpolated value reaches.
/// Without, a voxel's value is its pull, and the material whose interpolated pull is strongest
/// wins.
struct Field
{
  Place size;
  Buffer<Material> materials;
  Buffer<float> values; ///< Needed only in voxels that touch another material.
  std::vector<float> thresholds;

  [[nodiscard]] std::size_t indexOf(const Place& at) const
  {
    return (at.z() * size.y() + at.y()) * size.x() + at.x();
  }
  [[nodiscard]] Place clamped(const Place& at) const { return at.max(0).min(size - 1); }

  [[nodiscard]] Material levelOf(double value) const
  {
    return static_cast<Material>(std::ranges::upper_bound(thresholds, value) - thresholds.begin());
  }

  [[nodiscard]] Cell cellAround(const Vec3& point) const;
  [[nodiscard]] Material materialIn(const Cell& cell, const Vec3& point) const;
  [[nodiscard]] Material materialAt(const Vec3& point) const
  {
    return materialIn(cellAround(point), point);
  }
};

/// Sets the pulls so that interfaces are smooth, every voxel's centre keeps its material, and each
/// material keeps its volume.
void smoothLabels(Field& field, std::size_t materialCount, Progress& progress);

} // namespace kerf::voxels
