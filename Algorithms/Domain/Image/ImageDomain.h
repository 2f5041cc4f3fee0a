#pragma once

#include "Domain/Image/VoxelField.h"

#include <functional>
#include <map>
#include <span>

namespace kerf
{

/// An image of any type. The centre of voxel (i, j, k) lies at `origin + steps * (i, j, k)`.
struct ImageSource
{
  std::array<std::int64_t, 3> size = {1, 1, 1};
  Vec3 origin = Vec3::Zero();
  Eigen::Matrix3d steps = Eigen::Matrix3d::Identity();

  /// Whether it ends at the centres of the outer voxels, as a sampled function does.
  bool endsAtCentres = false;

  /// Fills `values` with those from voxel `first` on, with i running fastest. For any thread.
  std::function<void(std::size_t first, std::span<double> values)> read;

  std::map<double, std::string> labelNames = {}; ///< The others are named as in "label7".
};

/// The labels of an image, of which 0 is the outside. Or with thresholds, the ranges of its values:
/// material k starts at the k-th lowest threshold. A voxel that is NaN is outside.
class ImageDomain : public Domain
{
public:
  /// Throws InputError if a label is not a whole number, or the image is flat or all outside.
  ImageDomain(const ImageSource& image, std::vector<double> thresholds, Progress& progress);

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  friend class ImageProbe;
  static constexpr int brickSide = 8;

  void readLabels(const ImageSource& image, Progress& progress);
  void readRanges(const ImageSource& image, std::vector<double> thresholds, Progress& progress);
  void findUniformBricks(Progress& progress);

  /// Calls `visit(material)` for the voxels from `low` to `high`, until it returns false. A brick
  /// of one material gets one call. Returns whether it came to the end.
  template <typename Visit>
  bool visitVoxels(const voxels::Place& low, const voxels::Place& high, const Visit& visit) const;

  voxels::Field m_field;
  voxels::Field m_bricks; ///< The material that fills each, or -1.
  Vec3 m_origin;
  Eigen::Matrix3d m_toVoxels;
  Box m_extent; ///< In the field's coordinates.
};

template <typename Visit>
bool ImageDomain::visitVoxels(const voxels::Place& low, const voxels::Place& high,
                              const Visit& visit) const
{
  const auto everywhere = [](const voxels::Place& from, const voxels::Place& to, const auto& test)
  {
    bool goesOn = true;
    for (voxels::Place at = from; goesOn && at.z() <= to.z(); ++at.z())
    {
      for (at.y() = from.y(); goesOn && at.y() <= to.y(); ++at.y())
      {
        for (at.x() = from.x(); goesOn && at.x() <= to.x(); ++at.x())
        {
          goesOn = test(at);
        }
      }
    }
    return goesOn;
  };
  const auto visitVoxel = [&](const voxels::Place& at)
  { return visit(m_field.materials[m_field.indexOf(at)]); };
  return everywhere(low / brickSide, high / brickSide,
                    [&](const voxels::Place& brick)
                    {
                      const Material material = m_bricks.materials[m_bricks.indexOf(brick)];
                      return material >= 0
                               ? visit(material)
                               : everywhere(low.max(brick * brickSide),
                                            high.min((brick + 1) * brickSide - 1), visitVoxel);
                    });
}

} // namespace kerf
