#include "Writers/Plot3d/Plot3d.h"

#include "Core/Error.h"
#include "Text/AtomicFile.h"

#include <bit>
#include <filesystem>
#include <limits>

namespace kerf
{
namespace
{

static_assert(std::endian::native == std::endian::little);

template <typename Visit>
void forEachCoordinate(const StructuredBlock& block, Progress& progress, const Visit& visit)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    for (std::size_t k = 0; k < block.points.size(); ++k)
    {
      if (k % 65536 == 0)
      {
        progress.check();
      }
      visit(block.points[k][axis], k);
    }
  }
}

void writeAsciiGrid(AtomicFile& file, std::span<const StructuredBlock> blocks, Progress& progress)
{
  file.print("{}\n", blocks.size());
  for (const StructuredBlock& block : blocks)
  {
    file.print("{}\n", fmt::join(block.size, " "));
  }
  for (const StructuredBlock& block : blocks)
  {
    forEachCoordinate(
      block, progress,
      [&](double value, std::size_t k)
      { file.print("{}{}", value, k % 3 == 2 || k + 1 == block.points.size() ? '\n' : ' '); });
  }
}

template <typename Value>
void writeRaw(AtomicFile& file, const Value& value)
{
  file.write({reinterpret_cast<const char*>(&value), sizeof value});
}

template <typename Body>
void writeRecord(AtomicFile& file, std::size_t bytes, const Body& body)
{
  if (bytes > std::numeric_limits<std::int32_t>::max())
  {
    throw InputError("A block of {} points is too large for a Fortran record. Write Ascii.",
                     bytes / 24);
  }
  writeRaw(file, static_cast<std::int32_t>(bytes));
  body();
  writeRaw(file, static_cast<std::int32_t>(bytes));
}

void writeBinaryGrid(AtomicFile& file, std::span<const StructuredBlock> blocks, Progress& progress)
{
  writeRecord(file, 4, [&] { writeRaw(file, static_cast<std::int32_t>(blocks.size())); });
  writeRecord(file, 12 * blocks.size(),
              [&]
              {
                std::ranges::for_each(blocks, [&](const StructuredBlock& block)
                                      { writeRaw(file, block.size); });
              });
  for (const StructuredBlock& block : blocks)
  {
    writeRecord(file, 24 * block.points.size(),
                [&] {
                  forEachCoordinate(block, progress,
                                    [&](double value, std::size_t) { writeRaw(file, value); });
                });
  }
}

void writeConnections(AtomicFile& file, const std::vector<BlockConnection>& connections)
{
  file.write("# One-to-one connections, each listed once. Blocks and nodes count from 1.\n"
             "# block  i1 j1 k1  i2 j2 k2    donor  i1 j1 k1  i2 j2 k2    transform\n");
  const auto fromOne = [](const NodeIndex& node)
  { return fmt::format("{} {} {}", node[0] + 1, node[1] + 1, node[2] + 1); };
  for (const BlockConnection& c : connections)
  {
    file.print("{}  {}  {}    {}  {}  {}    {}\n", c.block + 1, fromOne(c.first), fromOne(c.last),
               c.donor + 1, fromOne(c.donorFirst), fromOne(c.donorLast),
               fmt::join(c.transform, " "));
  }
}

} // namespace

std::string connectionsPath(const std::string& gridPath)
{
  return std::filesystem::path(gridPath).replace_extension(".connections.txt");
}

void writePlot3d(const std::string& path, std::span<const StructuredBlock> blocks,
                 Plot3dFormat format, Progress& progress)
{
  requireWritable(blocks, path);
  AtomicFile grid(path);
  AtomicFile list(connectionsPath(path));
  (format == Plot3dFormat::Ascii ? writeAsciiGrid : writeBinaryGrid)(grid, blocks, progress);
  writeConnections(list, findConnections(blocks));
  grid.commit();
  list.commit();
}

} // namespace kerf
