#pragma once

#include "Core/Error.h"
#include "Readers/Image/Image.h"
#include "Text/Words.h"

#include <bit>
#include <map>
#include <span>
#include <vector>

namespace kerf
{

inline constexpr std::size_t maxImageHeaderBytes = 1 << 24;

bool isNifti(std::string_view bytes);
Image parseNifti(std::string_view bytes, const std::string& name, const DataFileLoader& load);
Image parseNrrd(std::string_view bytes, const std::string& name, const DataFileLoader& load);
Image parseMetaImage(std::string_view bytes, const std::string& name, const DataFileLoader& load);
Image parseInr(std::string_view bytes, const std::string& name);

/// In the order of the alternatives of Voxels.
enum class VoxelType
{
  UInt8,
  Int8,
  UInt16,
  Int16,
  UInt32,
  Int32,
  UInt64,
  Int64,
  Float,
  Double
};

/// How the voxels lie in a file.
struct VoxelStorage
{
  VoxelType type = VoxelType::UInt8;
  std::endian order = std::endian::little;
  bool compressed = false;
  bool text = false;
  std::int64_t skip = 0; ///< Bytes before the voxels, once unpacked. -1: they end the file.
};

/// Sets the image's size from a header's list. Axes after the third must have one voxel.
void setImageSize(std::span<const double> sizes, const std::string& name, Image& image);

/// Fills the voxels of an image whose size is set.
void decodeVoxels(std::string_view data, const VoxelStorage& storage, const std::string& name,
                  Image& image);

/// The "key = value" lines that start NRRD, MetaImage and INR files. Keys ignore case and blanks.
/// NRRD's "key:=value" pairs have keys that end in ":=".
class ImageHeader
{
public:
  /// Reads up to and with the line for which `isLast(key, line)` holds, or to the end.
  ImageHeader(std::string_view bytes, std::string name, char separator,
              bool (*isLast)(std::string_view key, std::string_view line));

  /// The bytes after the header.
  [[nodiscard]] std::string_view rest() const { return m_rest; }

  /// The value of the first of `keys` that the header has, or else an empty one.
  [[nodiscard]] std::string_view text(std::initializer_list<const char*> keys) const;

  /// That value's numbers, which may stand in brackets or be "none". Throws unless there are none
  /// or `count`.
  [[nodiscard]] std::vector<double> numbers(std::initializer_list<const char*> keys,
                                            std::size_t count) const;

  [[nodiscard]] double number(const char* key, double fallback) const;

  /// Throws unless it lies in [least, most].
  [[nodiscard]] std::int64_t integer(const char* key, std::int64_t fallback, std::int64_t least,
                                     std::int64_t most) const;

  [[noreturn]] void reject(const char* key) const;

private:
  std::string m_name;
  std::string_view m_rest;
  std::map<std::string, std::string_view> m_values;
};

/// Names the labels of a 3D Slicer segmentation. The voxels hold `layers` values each, which become
/// one. Throws InputError if they hold several and the header lists no segment.
void readSegments(const ImageHeader& header, std::int64_t layers, const std::string& name,
                  Image& image);

} // namespace kerf
