#include "Readers/Formats/Binary.h"
#include "Readers/Image/ImageParsers.h"
#include "Text/Files.h"

#include <cmath>
#include <optional>

namespace kerf
{
namespace
{

constexpr std::int32_t nifti1Bytes = 348;
constexpr std::int32_t nifti2Bytes = 540;

struct NiftiHeader
{
  bool hasData; ///< Or else it is in an .img file.
  bool
    isAnalyze; ///< The forerunner of NIfTI-1, whose header has other things in place of the forms.
  int datatype;
  int qformCode;
  int sformCode;
  std::vector<double> dim;
  std::vector<double> pixdim;
  std::vector<double> scaling;    ///< Slope and intercept.
  std::vector<double> quaternion; ///< b, c, d and the offset.
  std::vector<double> rows;       ///< The sform's 3 x 4 matrix.
  double voxelOffset;
};

std::optional<std::endian> niftiByteOrder(std::string_view bytes)
{
  for (const std::endian order : {std::endian::little, std::endian::big})
  {
    const auto size = bytes.size() < 4 ? 0 : storedValue<std::int32_t>(bytes, 0, order);
    if (size == nifti1Bytes || size == nifti2Bytes)
    {
      return order;
    }
  }
  return std::nullopt;
}

/// The offsets are those of nifti1.h and nifti2.h.
NiftiHeader readNiftiHeader(std::string_view bytes, std::endian order, const std::string& name)
{
  const auto list = [&]<typename T>(T, std::size_t at, std::size_t count)
  {
    std::vector<double> values(count);
    for (std::size_t k = 0; k < count; ++k)
    {
      values[k] = static_cast<double>(storedValue<T>(bytes, at + k * sizeof(T), order));
    }
    return values;
  };
  const auto shortAt = [&](std::size_t at) { return storedValue<std::int16_t>(bytes, at, order); };
  const auto intAt = [&](std::size_t at) { return storedValue<std::int32_t>(bytes, at, order); };
  if (std::ssize(bytes) < intAt(0))
  {
    throw InputError("{}: the file ends inside the NIfTI header. It is cut short.", name);
  }
  const std::string_view magic = bytes.substr(intAt(0) == nifti1Bytes ? 344 : 4, 2);
  const bool isAnalyze = magic != "n+" && magic != "ni";
  if (isAnalyze && intAt(0) != nifti1Bytes)
  {
    throw InputError("{}: the NIfTI header is damaged.", name);
  }
  if (intAt(0) == nifti1Bytes)
  {
    return {.hasData = magic == "n+",
            .isAnalyze = isAnalyze,
            .datatype = shortAt(70),
            .qformCode = isAnalyze ? 0 : shortAt(252),
            .sformCode = isAnalyze ? 0 : shortAt(254),
            .dim = list(std::int16_t{}, 40, 8),
            .pixdim = list(float{}, 76, 4),
            .scaling = list(float{}, 112, 2),
            .quaternion = list(float{}, 256, 6),
            .rows = list(float{}, 280, 12),
            .voxelOffset = list(float{}, 108, 1)[0]};
  }
  return {.hasData = magic == "n+",
          .isAnalyze = false,
          .datatype = shortAt(12),
          .qformCode = intAt(344),
          .sformCode = intAt(348),
          .dim = list(std::int64_t{}, 16, 8),
          .pixdim = list(double{}, 104, 4),
          .scaling = list(double{}, 176, 2),
          .quaternion = list(double{}, 352, 6),
          .rows = list(double{}, 400, 12),
          .voxelOffset = list(std::int64_t{}, 168, 1)[0]};
}

VoxelType niftiVoxelType(int datatype, const std::string& name)
{
  constexpr std::array codes = {2, 256, 512, 4, 768, 8, 1280, 1024, 16, 64};
  const auto found = std::ranges::find(codes, datatype);
  if (found == codes.end())
  {
    throw InputError("{}: the NIfTI datatype {} is not one real number for each voxel.", name,
                     datatype);
  }
  return static_cast<VoxelType>(found - codes.begin());
}

void placeNifti(const NiftiHeader& header, Image& image)
{
  if (header.sformCode > 0)
  {
    const Eigen::Matrix<double, 3, 4, Eigen::RowMajor> affine(header.rows.data());
    image.steps = affine.leftCols<3>();
    image.origin = affine.col(3);
    return;
  }
  const Vec3 spacing =
    Vec3(&header.pixdim[1]).unaryExpr([](double step) { return step == 0 ? 1.0 : std::abs(step); });
  image.steps = spacing.asDiagonal();
  if (header.qformCode > 0)
  {
    const Vec3 axis(header.quaternion.data());
    // In floats, what is left for a half turn is rounding error, which a root would magnify.
    const double rest = 1 - axis.squaredNorm();
    const Eigen::Quaterniond turn(rest < 1e-7 ? 0.0 : std::sqrt(rest), axis.x(), axis.y(),
                                  axis.z());
    image.steps = turn.normalized().toRotationMatrix() * spacing.asDiagonal();
    image.steps.col(2) *= header.pixdim[0] < 0 ? -1.0 : 1.0;
    image.origin = Vec3(&header.quaternion[3]);
  }
}

/// SPM stores a mask as 0 and 255 with a slope of 1/255, and labels likewise. They come back only
/// to within the slope's rounding, or half of a stored step.
void restoreWholeNumbers(double step, Buffer<double>& values)
{
  constexpr double coarsestStep = 0.1; // With longer steps, any value is near a whole number.
  const double slack = step <= coarsestStep ? step / 2 : 0.0;
  const auto isNearlyWhole = [&](double value)
  { return !(std::abs(value - std::round(value)) > slack + 2e-7 * std::abs(value)); };
  if (std::ranges::all_of(values, isNearlyWhole))
  {
    std::ranges::transform(values, values.begin(), [](double value) { return std::round(value); });
  }
}

void applyScaling(double slope, double intercept, Image& image)
{
  intercept = std::isfinite(intercept) ? intercept : 0.0;
  if (slope == 0 || !std::isfinite(slope) || (slope == 1 && intercept == 0))
  {
    return;
  }
  image.voxels = std::visit(
    [&](const auto& stored)
    {
      Buffer<double> scaled(stored.size());
      std::ranges::transform(stored, scaled.begin(),
                             [&](auto value)
                             { return slope * static_cast<double>(value) + intercept; });
      restoreWholeNumbers(
        std::is_integral_v<std::decay_t<decltype(stored[0])>> ? std::abs(slope) : 0.0, scaled);
      return scaled;
    },
    image.voxels);
}

} // namespace

bool isNifti(std::string_view bytes)
{
  return niftiByteOrder(bytes).has_value();
}

Image parseNifti(std::string_view bytes, const std::string& name, const DataFileLoader& load)
{
  const std::endian order = niftiByteOrder(bytes).value_or(std::endian::little);
  const NiftiHeader header = readNiftiHeader(bytes, order, name);
  if (header.dim[0] < 1 || header.dim[0] > 7 ||
      !(header.voxelOffset >= 0 && header.voxelOffset < maxFileBytes))
  {
    throw InputError("{}: the NIfTI header is damaged.", name);
  }
  Image image;
  setImageSize(std::span(header.dim).subspan(1, static_cast<std::size_t>(header.dim[0])), name,
               image);
  placeNifti(header, image);
  image.space =
    header.qformCode > 0 || header.sformCode > 0 ? PatientSpace::Ras : PatientSpace::Unknown;
  if (header.isAnalyze)
  {
    image.warnings.push_back(name + ": an Analyze image has no place in space, and does not tell "
                                    "left from right. Its axes are taken as x, y and z.");
  }
  // Some writers leave the offset 0. The data then follow the header and its extension flag.
  const std::int64_t least = header.hasData ? storedValue<std::int32_t>(bytes, 0, order) + 4 : 0;
  const VoxelStorage storage{.type = niftiVoxelType(header.datatype, name),
                             .order = order,
                             .skip =
                               std::max(static_cast<std::int64_t>(header.voxelOffset), least)};
  const std::string separate = header.hasData ? std::string() : load(baseName(name) + ".img");
  decodeVoxels(header.hasData ? bytes : separate, storage, name, image);
  applyScaling(header.scaling[0], header.scaling[1], image);
  return image;
}

} // namespace kerf
