#include "Readers/Image/Image.h"

#include "Readers/Image/ImageParsers.h"
#include "Text/Encoding.h"
#include "Text/Files.h"

#include <filesystem>

namespace kerf
{
namespace
{

Image parseAnyImage(std::string_view bytes, const std::string& name, const DataFileLoader& load)
{
  if (isNifti(bytes))
  {
    return parseNifti(bytes, name, load);
  }
  if (bytes.starts_with("NRRD"))
  {
    return parseNrrd(bytes, name, load);
  }
  if (bytes.starts_with("#INRIMAGE"))
  {
    return parseInr(bytes, name);
  }
  if (lowerCase(bytes.substr(0, 4096)).find("ndims") != std::string::npos)
  {
    return parseMetaImage(bytes, name, load);
  }
  throw InputError("{}: this is not a NIfTI, NRRD, MetaImage or INR image, or it is cut short.",
                   name);
}

} // namespace

Image parseImage(std::string_view bytes, const std::string& name, const DataFileLoader& load)
{
  const std::string extension = formatExtension(name);
  // A header without data is a text file, which people edit.
  const bool isText = (extension == ".nhdr" || extension == ".mhd") && startsLikeText(bytes) &&
                      bytes.size() < maxImageHeaderBytes &&
                      bytes.find("LOCAL") == std::string_view::npos;
  Image image = isText ? parseAnyImage(decodeText(std::string(bytes), name), name, load)
                       : parseAnyImage(bytes, name, load);
  const Eigen::Matrix3d directions = image.steps.colwise().normalized();
  if (!image.origin.allFinite() || !directions.allFinite() ||
      !(std::abs(directions.determinant()) > 1e-6))
  {
    throw InputError("{}: the origin, spacing and axis directions do not place the image in space.",
                     name);
  }
  return image;
}

Image readImage(const std::string& path)
{
  const auto loadBeside = [&](const std::string& name)
  {
    const std::string beside = std::filesystem::path(path).parent_path() / name;
    std::error_code ignored;
    const bool packed =
      !std::filesystem::exists(beside, ignored) && std::filesystem::exists(beside + ".gz", ignored);
    return packed ? readBytes(beside + ".gz") : readStoredBytes(beside);
  };
  return parseImage(readBytes(path), path, loadBeside);
}

} // namespace kerf
