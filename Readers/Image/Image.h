#pragma once

#include "Core/Buffer.h"
#include "Core/Geometry.h"

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace kerf
{

using Voxels =
  std::variant<Buffer<std::uint8_t>, Buffer<std::int8_t>, Buffer<std::uint16_t>,
               Buffer<std::int16_t>, Buffer<std::uint32_t>, Buffer<std::int32_t>,
               Buffer<unsigned long long>, Buffer<long long>, Buffer<float>, Buffer<double>>;

/// Towards which side of the patient x and y point. z points to the head.
enum class PatientSpace
{
  Unknown,
  Ras, ///< Right and anterior.
  Lps, ///< Left and posterior.
  Las
};

/// One value for each voxel. The centre of voxel (i, j, k) lies at `origin + steps * (i, j, k)`.
struct Image
{
  std::array<std::int64_t, 3> size = {1, 1, 1};
  Vec3 origin = Vec3::Zero();
  Eigen::Matrix3d steps = Eigen::Matrix3d::Identity();
  Voxels voxels; ///< With i running fastest.
  PatientSpace space = PatientSpace::Unknown;
  std::map<std::int32_t, std::string> labelNames;
  std::vector<std::string> warnings;
};

/// Reads NIfTI, Analyze, NRRD, MetaImage or INR, in the file's own world coordinates and units.
/// Throws InputError if the file is damaged, cut short, or has several values for a voxel. The
/// layers of a segmentation are merged.
Image readImage(const std::string& path);

/// Gives an image the coordinates of another space, or a warning if its own is unknown.
void moveToSpace(PatientSpace space, const std::string& name, Image& image);

/// Gives the stored bytes of the data file that a header names.
using DataFileLoader = std::function<std::string(const std::string& name)>;

/// The same for a file's unpacked bytes, whose content gives the format.
Image parseImage(std::string_view bytes, const std::string& name, const DataFileLoader& load);

} // namespace kerf
