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
  throw InputError(
    "{}: this is not a NIfTI, Analyze, NRRD, MetaImage or INR image, or it is cut short.", name);
}

/// Files that came through DOS or a CD have their names in capitals, or have lost them.
std::string existingSpelling(const std::filesystem::path& path)
{
  std::error_code error;
  if (std::filesystem::exists(path, error))
  {
    return path;
  }
  for (const char* suffix : {"", ".gz"})
  {
    for (const auto& entry :
         std::filesystem::directory_iterator(std::filesystem::absolute(path).parent_path(), error))
    {
      if (sameWord(entry.path().filename().string(), path.filename().string() + suffix))
      {
        return entry.path();
      }
    }
  }
  return path;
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

void moveToSpace(PatientSpace space, const std::string& name, Image& image)
{
  if (image.space == PatientSpace::Unknown)
  {
    image.warnings.push_back(
      name + ": the file does not say which way the patient lies, so Space has no effect.");
    return;
  }
  const auto signsOf = [](PatientSpace each)
  { return Vec3(each == PatientSpace::Ras ? 1 : -1, each == PatientSpace::Lps ? -1 : 1, 1); };
  const Vec3 signs = signsOf(space).cwiseProduct(signsOf(image.space));
  image.origin = signs.asDiagonal() * image.origin;
  image.steps = signs.asDiagonal() * image.steps;
  image.space = space;
}

Image readImage(const std::string& path)
{
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  const auto loadBeside = [&](const std::string& name)
  {
    const std::string beside = existingSpelling(folder / name);
    const bool isPacked = lowerCase(beside).ends_with(".gz") && !lowerCase(name).ends_with(".gz");
    return isPacked ? readBytes(beside) : readStoredBytes(beside);
  };
  const std::string header =
    formatExtension(path) == ".img" ? existingSpelling(folder / (baseName(path) + ".hdr")) : path;
  return parseImage(readBytes(header), header, loadBeside);
}

} // namespace kerf
