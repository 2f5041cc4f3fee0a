#include "Readers/Image/ImageParsers.h"
#include "Text/Files.h"

namespace kerf
{
namespace
{

bool isMetaTrue(std::string_view value)
{
  return sameWord(value.substr(0, 1), "t") || value == "1";
}

VoxelType metaVoxelType(const ImageHeader& header)
{
  using enum VoxelType;
  const std::map<std::string, VoxelType> types = {
    {"met_uchar", UInt8},     {"met_char", Int8},   {"met_ushort", UInt16},
    {"met_short", Int16},     {"met_uint", UInt32}, {"met_int", Int32},
    {"met_ulong", UInt32},    {"met_long", Int32},  {"met_ulong_long", UInt64},
    {"met_long_long", Int64}, {"met_float", Float}, {"met_double", Double}};
  const auto found = types.find(lowerCase(header.text({"ElementType"})));
  if (found == types.end())
  {
    header.reject("ElementType");
  }
  return found->second;
}

void placeMetaImage(const ImageHeader& header, std::size_t axes, Image& image)
{
  const auto spacing = header.numbers({"ElementSpacing", "ElementSize"}, axes);
  const auto origin = header.numbers({"Offset", "Origin", "Position"}, axes);
  const auto directions =
    header.numbers({"TransformMatrix", "Rotation", "Orientation"}, axes * axes);
  const int used = std::min<int>(axes, 3);
  for (int axis = 0; axis < used; ++axis)
  {
    for (int part = 0; part < used && !directions.empty(); ++part)
    {
      image.steps(part, axis) = directions[axis * axes + part];
    }
    image.steps.col(axis) *= spacing.empty() ? 1.0 : spacing[axis];
    image.origin[axis] = origin.empty() ? 0.0 : origin[axis];
  }
}

} // namespace

Image parseMetaImage(std::string_view bytes, const std::string& name, const DataFileLoader& load)
{
  const ImageHeader header(bytes, name, '=',
                           [](std::string_view key, std::string_view)
                           { return key == "elementdatafile"; });
  const std::size_t axes = header.integer("NDims", 0, 2, 10);
  Image image;
  setImageSize(header.numbers({"DimSize"}, axes), name, image);
  placeMetaImage(header, axes, image);
  image.space = PatientSpace::Lps; // That of ITK, whose format it is.
  if (header.number("ElementNumberOfChannels", 1) != 1)
  {
    header.reject("ElementNumberOfChannels");
  }

  const std::string file(header.text({"ElementDataFile"}));
  if (file.empty() || file == "LIST" || file.starts_with("LIST ") ||
      file.find('%') != std::string::npos)
  {
    header.reject("ElementDataFile");
  }
  const bool local = sameWord(file, "local");
  const bool big = isMetaTrue(header.text({"BinaryDataByteOrderMSB", "ElementByteOrderMSB"}));
  const std::string_view binary = header.text({"BinaryData"});
  VoxelStorage storage{.type = metaVoxelType(header),
                       .order = big ? std::endian::big : std::endian::little,
                       .compressed = isMetaTrue(header.text({"CompressedData"})),
                       .text = !binary.empty() && !isMetaTrue(binary)};
  // HeaderSize counts stored bytes, from the start of the file that holds the data.
  const std::int64_t headerSize = header.integer("HeaderSize", 0, -1, maxFileBytes);
  storage.skip = std::min<std::int64_t>(headerSize, 0);
  const std::string separate = local ? std::string() : load(file);
  std::string_view data = !local ? separate : headerSize > 0 ? bytes : header.rest();
  data.remove_prefix(std::clamp<std::int64_t>(headerSize, 0, std::ssize(data)));
  decodeVoxels(data, storage, name, image);
  return image;
}

} // namespace kerf
