#include "Readers/Formats/Binary.h"
#include "Readers/Horizon/HeightGrid.h"

#include <cmath>
#include <numbers>

namespace kerf
{
namespace
{

struct IrapHeader
{
  double sizeI;
  double sizeJ;
  Vec2 corner; ///< Before the grid is turned about the pivot.
  Vec2 spacing;
  double degrees;
  Vec2 pivot;
};

HeightGrid emptyIrapGrid(const IrapHeader& header, const std::string& name)
{
  const Eigen::Rotation2Dd turn(header.degrees * std::numbers::pi / 180);
  HeightGrid grid;
  setGridSize(header.sizeI, header.sizeJ, name, grid);
  grid.origin = header.pivot + turn * (header.corner - header.pivot);
  grid.stepI = turn * Vec2(header.spacing.x(), 0);
  grid.stepJ = turn * Vec2(0, header.spacing.y());
  grid.undefined = 9999900;
  return grid;
}

/// Text files mark an undefined node with 9999900, and binary ones with that or 1e30.
double irapHeight(double value)
{
  return value < 9999900 ? value : NAN;
}

/// Takes a Fortran record, which has its length in bytes before and after it.
std::string_view takeRecord(std::string_view& bytes, const std::string& name)
{
  const auto lengthAt = [&](std::size_t at)
  { return storedValue<std::uint32_t>(bytes, at, std::endian::big); };
  const std::size_t size = bytes.size() < 4 ? 0 : lengthAt(0);
  if (bytes.size() < size + 8)
  {
    throw InputError("{}: the Irap grid ends before its last node. The file may be cut short.",
                     name);
  }
  if (lengthAt(size + 4) != size || size % 4 != 0)
  {
    throw InputError("{}: a record of the Irap grid is damaged.", name);
  }
  const std::string_view record = bytes.substr(4, size);
  bytes.remove_prefix(size + 8);
  return record;
}

} // namespace

bool isIrapBinary(std::string_view bytes)
{
  return bytes.starts_with(std::string_view("\0\0\0\x20\xff\xff\xfc\x1c", 8)); // 32, -996
}

HeightGrid parseIrapBinary(std::string_view bytes, const std::string& name)
{
  std::string head(takeRecord(bytes, name));
  head += takeRecord(bytes, name);
  takeRecord(bytes, name);
  if (head.size() != 48)
  {
    throw InputError("{}: the header of the Irap grid is damaged.", name);
  }
  const auto count = [&](int at) -> double
  { return storedValue<std::int32_t>(head, 4 * at, std::endian::big); };
  const auto real = [&](int at) -> double
  { return storedValue<float>(head, 4 * at, std::endian::big); };
  HeightGrid grid = emptyIrapGrid(
    {count(8), count(1), {real(2), real(4)}, {real(6), real(7)}, real(9), {real(10), real(11)}},
    name);
  while (std::ssize(grid.heights) < grid.sizeI * grid.sizeJ)
  {
    const std::string_view record = takeRecord(bytes, name);
    for (std::size_t at = 0; at < record.size(); at += 4)
    {
      grid.heights.push_back(irapHeight(storedValue<float>(record, at, std::endian::big)));
    }
  }
  if (std::ssize(grid.heights) > grid.sizeI * grid.sizeJ || bytes.size() >= 12)
  {
    throw InputError("{}: the file holds more than the header's {} by {} nodes.", name, grid.sizeI,
                     grid.sizeJ);
  }
  return grid;
}

HeightGrid parseIrapAscii(Scanner& in)
{
  std::array<double, 19> head{};
  for (double& value : head)
  {
    in.seekWord();
    value = in.number("a number of the Irap header");
  }
  HeightGrid grid = emptyIrapGrid(
    {head[8], head[1], {head[4], head[6]}, {head[2], head[3]}, head[9], {head[10], head[11]}},
    in.name());
  scanHeights(in, {}, grid);
  std::ranges::transform(grid.heights, grid.heights.begin(), irapHeight);
  return grid;
}

} // namespace kerf
