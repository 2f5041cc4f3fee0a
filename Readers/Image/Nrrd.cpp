#include "Readers/Image/ImageParsers.h"
#include "Text/Files.h"

#include <cmath>

namespace kerf
{
namespace
{

VoxelType nrrdVoxelType(const ImageHeader& header)
{
  constexpr std::array<std::string_view, 10> spellings = {
    "|uchar|unsigned char|uint8|uint8_t|",
    "|signed char|int8|int8_t|",
    "|ushort|unsigned short|unsigned short int|uint16|uint16_t|",
    "|short|short int|signed short|signed short int|int16|int16_t|",
    "|uint|unsigned int|uint32|uint32_t|",
    "|int|signed int|int32|int32_t|",
    "|ulonglong|unsigned long long|unsigned long long int|uint64|uint64_t|",
    "|longlong|long long|long long int|signed long long|signed long long int|int64|int64_t|",
    "|float|",
    "|double|"};
  const std::string type = fmt::format("|{}|", lowerCase(header.text({"type"})));
  for (std::size_t index = 0; index < spellings.size(); ++index)
  {
    if (spellings[index].find(type) != std::string_view::npos)
    {
      return static_cast<VoxelType>(index);
    }
  }
  header.reject("type");
}

VoxelStorage nrrdStorage(const ImageHeader& header)
{
  const std::string encoding = lowerCase(header.text({"encoding"}));
  const VoxelStorage storage{
    .type = nrrdVoxelType(header),
    .order = sameWord(header.text({"endian"}), "big") ? std::endian::big : std::endian::little,
    .compressed = encoding == "gzip" || encoding == "gz",
    .text = encoding == "ascii" || encoding == "text" || encoding == "txt",
    .skip = header.integer("byte skip", 0, -1, maxFileBytes)};
  if (!storage.compressed && !storage.text && encoding != "raw")
  {
    header.reject("encoding");
  }
  return storage;
}

/// For a header without space directions, whose axes are those of the world.
void placeAlongAxes(const ImageHeader& header, std::size_t axes, Image& image)
{
  const std::vector<double> spacings = header.numbers({"spacings"}, axes);
  const std::vector<double> mins = header.numbers({"axis mins"}, axes);
  const std::vector<double> maxs = header.numbers({"axis maxs"}, axes);
  const double margin = header.text({"centers", "centerings"}).starts_with("node") ? 0.0 : 0.5;
  for (int axis = 0; axis < std::min<int>(axes, 3); ++axis)
  {
    const auto of = [&](const std::vector<double>& values)
    { return values.empty() ? NAN : values[axis]; };
    const double fitted = (of(maxs) - of(mins)) / (image.size[axis] - 1 + 2 * margin);
    const double step = !std::isnan(of(spacings)) ? of(spacings)
                        : std::isfinite(fitted)   ? fitted
                                                  : 1.0;
    image.steps(axis, axis) = step;
    image.origin[axis] = std::isnan(of(mins)) ? 0.0 : of(mins) + margin * step;
  }
}

void placeNrrd(const ImageHeader& header, std::size_t axes, Image& image)
{
  const std::size_t space = header.integer("space dimension", 3, 2, 3);
  const std::vector<double> directions = header.numbers({"space directions"}, axes * space);
  const std::vector<double> origin = header.numbers({"space origin"}, space);
  if (directions.empty())
  {
    placeAlongAxes(header, axes, image);
  }
  for (std::size_t at = 0; at < std::min(directions.size(), 3 * space); ++at)
  {
    image.steps(at % space, at / space) = directions[at];
  }
  if (!directions.empty() && axes == 2 && space == 3)
  {
    image.steps.col(2) = image.steps.col(0).cross(image.steps.col(1)).normalized();
  }
  std::ranges::copy(origin, image.origin.begin());
}

/// Whether the first axis counts the values of a voxel, such as colours or a segmentation's layers.
bool startsWithListAxis(const ImageHeader& header, double size)
{
  const std::string kinds = lowerCase(header.text({"kinds"}));
  const auto isKind = [&](const char* kind) { return kinds.starts_with(kind); };
  const bool isInSpace =
    kinds.empty() ||
    std::ranges::any_of(std::array{"domain", "space", "time", "none", "?"}, isKind);
  return header.text({"space directions"}).starts_with("none") || (!isInSpace && size > 1);
}

PatientSpace nrrdSpace(const ImageHeader& header)
{
  const std::string space = lowerCase(header.text({"space"}));
  const auto is = [&](const char* letters, const char* words)
  { return space.starts_with(letters) || space.starts_with(words); };
  return is("ras", "right-anterior-superior")   ? PatientSpace::Ras
         : is("lps", "left-posterior-superior") ? PatientSpace::Lps
         : is("las", "left-anterior-superior")  ? PatientSpace::Las
                                                : PatientSpace::Unknown;
}

} // namespace

Image parseNrrd(std::string_view bytes, const std::string& name, const DataFileLoader& load)
{
  const ImageHeader header(bytes, name, ':',
                           [](std::string_view, std::string_view line) { return line.empty(); });
  const std::size_t axes = header.integer("dimension", 0, 2, 16);
  Image image;
  const std::vector<double> sizes = header.numbers({"sizes"}, axes);
  const std::size_t listAxes = !sizes.empty() && startsWithListAxis(header, sizes[0]) ? 1 : 0;
  setImageSize(std::span(sizes).subspan(listAxes), name, image);
  placeNrrd(header, axes - listAxes, image);
  image.space = nrrdSpace(header);

  const std::string file(header.text({"data file"}));
  if (file.starts_with("LIST") ||
      (file.find('%') != std::string::npos && std::ranges::count(file, ' ') >= 3))
  {
    header.reject("data file");
  }
  const std::string separate = file.empty() ? std::string() : load(file);
  std::string_view data = file.empty() ? header.rest() : separate;
  for (auto lines = header.integer("line skip", 0, 0, maxImageHeaderBytes); lines > 0; --lines)
  {
    data.remove_prefix(std::min(data.find('\n'), data.size() - 1) + 1);
  }
  Image stored;
  const auto [i, j, k] = image.size;
  setImageSize(std::array{listAxes > 0 ? sizes[0] : 1.0, 1.0 * i * j, 1.0 * k}, name, stored);
  decodeVoxels(data, nrrdStorage(header), name, stored);
  image.voxels = std::move(stored.voxels);
  readSegments(header, stored.size[0], name, image);
  return image;
}

} // namespace kerf
