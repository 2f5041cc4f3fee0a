#include "Readers/Formats/Binary.h"
#include "Readers/Image/ImageParsers.h"
#include "Text/Files.h"
#include "Text/Scanner.h"

#include <cmath>

namespace kerf
{
namespace
{

template <std::size_t Index = 0>
Voxels noVoxels(VoxelType type)
{
  if constexpr (Index + 1 < std::variant_size_v<Voxels>)
  {
    if (static_cast<std::size_t>(type) != Index)
    {
      return noVoxels<Index + 1>(type);
    }
  }
  return Voxels(std::in_place_index<Index>);
}

template <typename T>
void decodeBinary(std::string_view data, const VoxelStorage& storage, std::size_t count,
                  const std::string& name, Buffer<T>& voxels)
{
  const std::size_t size = count * sizeof(T);
  const std::size_t needed = size + std::max<std::int64_t>(storage.skip, 0);
  std::string unpacked;
  if (storage.compressed)
  {
    unpacked = unpack(data, name, std::min(needed + (1 << 20), maxFileBytes));
    data = unpacked;
  }
  if (data.size() < needed)
  {
    throw InputError(
      "{}: the header calls for {} bytes of data, but there are {}. The file may be cut short.",
      name, needed, data.size());
  }
  data.remove_prefix(storage.skip < 0 ? data.size() - size : storage.skip);
  voxels = Buffer<T>(count);
  for (std::size_t index = 0; index < count; ++index)
  {
    voxels[index] = storedValue<T>(data, index * sizeof(T), storage.order);
  }
}

template <typename T>
void decodeWords(std::string_view data, std::size_t count, const std::string& name,
                 Buffer<T>& voxels)
{
  if (count > data.size())
  {
    throw InputError("{}: the header calls for {} values. The file may be cut short.", name, count);
  }
  voxels = Buffer<T>(count);
  Scanner in(data, name + ", after the header");
  for (T& voxel : voxels)
  {
    in.seekWord();
    const double value = in.number("the value of a voxel");
    using Limits = std::numeric_limits<T>;
    if (value < Limits::lowest() || value >= static_cast<double>(Limits::max()) + 1)
    {
      in.fail("{} does not fit the type that the header gives.", value);
    }
    voxel = static_cast<T>(value);
  }
}

} // namespace

void setImageSize(std::span<const double> sizes, const std::string& name, Image& image)
{
  double count = 1.0;
  for (std::size_t axis = 0; axis < sizes.size(); ++axis)
  {
    count *= sizes[axis];
    if (!(sizes[axis] >= 1) || sizes[axis] != std::floor(sizes[axis]))
    {
      throw InputError("{}: the header gives {} voxels along axis {}.", name, sizes[axis],
                       axis + 1);
    }
    if (count > maxFileBytes || sizes[axis] > std::numeric_limits<int>::max())
    {
      throw InputError("{}: the header claims more voxels than the limit of {} GiB holds.", name,
                       maxFileBytes >> 30);
    }
    if (axis < 3)
    {
      image.size[axis] = static_cast<std::int64_t>(sizes[axis]);
    }
    else if (sizes[axis] > 1)
    {
      throw InputError("{}: the image has more than three axes. Save one volume of it, with one "
                       "value for each voxel.",
                       name);
    }
  }
  if (sizes.empty())
  {
    throw InputError("{}: the header gives no size. The file may be cut short.", name);
  }
}

void decodeVoxels(std::string_view data, const VoxelStorage& storage, const std::string& name,
                  Image& image)
{
  const std::size_t count = image.size[0] * image.size[1] * image.size[2];
  image.voxels = noVoxels(storage.type);
  std::visit(
    [&](auto& voxels)
    {
      storage.text ? decodeWords(data, count, name, voxels)
                   : decodeBinary(data, storage, count, name, voxels);
    },
    image.voxels);
}

} // namespace kerf
