#include "CgnsImage.h"

#include <dlfcn.h>
#include <vtk_cgns.h>
#include <vtk_hdf5.h>
// clang-format off
#include VTK_CGNS(cgnslib.h)
// clang-format on

#include <array>
#include <bit>
#include <cstring>
#include <vector>

// A ParaView with an HDF5 of its own renames the functions by macros, so the name is expanded
// first.
#define KERF_QUOTED(name) #name
#define KERF_HDF_OF_CGNS(name) reinterpret_cast<decltype(&(name))>(symbolOfCgns(KERF_QUOTED(name)))

namespace kerf
{
namespace
{

/// A function as the CGNS library sees it. Debian loads both a serial and a parallel HDF5 into
/// ParaView, and neither knows the other's files, so the linker's choice will not do.
void* symbolOfCgns(const char* name)
{
  Dl_info library = {};
  dladdr(reinterpret_cast<void*>(&cg_open), &library);
  static void* const handle = dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
  return dlsym(handle, name);
}

/// In the image, HDF5 1.10 clears the superblock's mark of a file that is open for writing, but
/// keeps the checksum, and then refuses the file. That of versions 2 and 3 is Jenkins's hash
/// lookup3.
void renewSuperblockChecksum(std::span<char> image)
{
  static_assert(std::endian::native == std::endian::little);
  constexpr std::size_t versionAt = 8;
  constexpr std::uint32_t checksumAt = 44; // With addresses of 8 bytes, as CGNS has them.
  if (image.size() < checksumAt + 4 || image[versionAt] < 2)
  {
    return;
  }
  std::array<std::uint32_t, 12> words = {};
  std::memcpy(words.data(), image.data(), checksumAt);
  std::array<std::uint32_t, 3> state = {};
  state.fill(0xDEADBEEF + checksumAt);
  for (std::size_t word = 0; word < words.size(); ++word)
  {
    state[word % 3] += words[word];
    if (word % 3 == 2 && word + 1 < words.size())
    {
      for (const int bits : {4, 6, 8, 16, 19, 4})
      {
        const auto [a, b, c] = state;
        state = {b, c + b, (a - c) ^ std::rotl(c, bits)};
      }
    }
  }
  for (const int bits : {14, 11, 25, 16, 4, 14, 24})
  {
    const auto [a, b, c] = state;
    state = {b, (c ^ b) - std::rotl(b, bits), a};
  }
  std::memcpy(&image[checksumAt], &state[1], sizeof state[1]);
}

} // namespace

Buffer<char> imageOfCgnsFile(const std::string& name)
{
  const auto countOpen = KERF_HDF_OF_CGNS(H5Fget_obj_count);
  const auto listOpen = KERF_HDF_OF_CGNS(H5Fget_obj_ids);
  const auto nameOfFile = KERF_HDF_OF_CGNS(H5Fget_name);
  const auto flush = KERF_HDF_OF_CGNS(H5Fflush);
  const auto copyImage = KERF_HDF_OF_CGNS(H5Fget_file_image);
  const ssize_t count = copyImage != nullptr ? countOpen(H5F_OBJ_ALL, H5F_OBJ_FILE) : 0;
  if (count <= 0)
  {
    return {};
  }
  std::vector<hid_t> files(count);
  listOpen(H5F_OBJ_ALL, H5F_OBJ_FILE, files.size(), files.data());
  std::string found = name;
  for (const hid_t file : files)
  {
    if (nameOfFile(file, found.data(), found.size() + 1) == std::ssize(name) && found == name &&
        flush(file, H5F_SCOPE_LOCAL) >= 0)
    {
      Buffer<char> image(std::max<ssize_t>(copyImage(file, nullptr, 0), 0));
      image.truncate(std::max<ssize_t>(copyImage(file, image.data(), image.size()), 0));
      renewSuperblockChecksum(image);
      return image;
    }
  }
  return {};
}

} // namespace kerf
