#include "Readers/Image/ImageParsers.h"

namespace kerf
{
namespace
{

VoxelType inrVoxelType(const ImageHeader& header)
{
  const std::string_view type = header.text({"TYPE"});
  const std::string_view size = header.text({"PIXSIZE"});
  const auto bits = parseInteger(size.substr(0, size.find(' '))).value_or(0);
  if (bits != 32 && bits != 64 && (type == "float" || (bits != 8 && bits != 16)))
  {
    header.reject("PIXSIZE");
  }
  if (type == "float")
  {
    return bits == 32 ? VoxelType::Float : VoxelType::Double;
  }
  if (type != "unsigned fixed" && type != "signed fixed")
  {
    header.reject("TYPE");
  }
  const int doublings = std::countr_zero(static_cast<unsigned>(bits / 8));
  return static_cast<VoxelType>(2 * doublings + (type == "signed fixed" ? 1 : 0));
}

} // namespace

Image parseInr(std::string_view bytes, const std::string& name)
{
  const ImageHeader header(bytes, name, '=',
                           [](std::string_view, std::string_view line)
                           { return line.ends_with("##}"); });
  Image image;
  setImageSize(std::array{header.number("XDIM", 0), header.number("YDIM", 0),
                          header.number("ZDIM", 1), header.number("VDIM", 1)},
               name, image);
  image.steps =
    Vec3(header.number("VX", 1), header.number("VY", 1), header.number("VZ", 1)).asDiagonal();
  image.origin = Vec3(header.number("TX", 0), header.number("TY", 0), header.number("TZ", 0));
  const std::string_view cpu = header.text({"CPU"});
  const std::endian order = cpu == "sun" || cpu == "sgi" ? std::endian::big : std::endian::little;
  decodeVoxels(header.rest(), {.type = inrVoxelType(header), .order = order}, name, image);
  return image;
}

} // namespace kerf
