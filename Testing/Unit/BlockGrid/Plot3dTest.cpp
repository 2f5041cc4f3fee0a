#include "Writers/Plot3d/Plot3d.h"
#include "Testing/Unit/InputErrors.h"
#include "Testing/Unit/ScratchFolder.h"
#include "Text/Files.h"

#include <deque>

namespace kerf
{
namespace
{

class Plot3d : public testing::Test
{
protected:
  template <typename Map>
  void addBlock(const NodeIndex& size, const Map& map)
  {
    std::vector<Vec3>& points = m_points.emplace_back();
    for (int k = 0; k < size.prod(); ++k)
    {
      points.push_back(map(k % size[0], k / size[0] % size[1], k / size[0] / size[1]));
    }
    m_blocks.push_back({size, points, {}});
  }

  void write()
  {
    Progress progress;
    writePlot3d(m_folder / "a.p3d", m_blocks, Plot3dFormat::Ascii, progress);
  }

  /// The lines of the connections file, without its comments.
  std::string connections()
  {
    write();
    const std::string text = readBytes(m_folder / "a.connections.txt");
    return text.substr(text.find('\n', text.rfind('#')) + 1);
  }

  ScratchFolder m_folder;
  std::deque<std::vector<Vec3>> m_points;
  std::vector<StructuredBlock> m_blocks;
};

TEST_F(Plot3d, WritesAllXThenYThenZ)
{
  addBlock({2, 2, 1}, [](int i, int j, int) { return Vec3(0.1 * i, j, 7); });
  write();
  EXPECT_EQ(readBytes(m_folder / "a.p3d"), "1\n2 2 1\n0 0.1 0\n0.1\n0 0 1\n1\n7 7 7\n7\n");
}

TEST_F(Plot3d, FindsPartOfATurnedSide)
{
  addBlock({3, 5, 3}, [](int i, int j, int k) { return Vec3(i, j, k); });
  addBlock({3, 4, 3}, [](int i, int j, int k) { return Vec3(2 + j, 3 - i, k); });
  EXPECT_EQ(connections(), "1  3 2 1  3 4 3    2  3 1 1  1 1 3    2 -1 3\n");
  EXPECT_THAT(findConnections(m_blocks)[0].fromDonor().transform, testing::ElementsAre(-2, 1, 3));
}

TEST_F(Plot3d, FindsTheCutOfACGridButNoWall)
{
  addBlock({9, 2, 1},
           [](int i, int j, int) {
             return Vec3(std::abs(i - 4) - j, (i - 4) * (j + (std::abs(i - 4) < 2 ? 0.1 : 0)), 0);
           });
  EXPECT_EQ(connections(), "1  1 1 1  3 1 1    1  9 1 1  7 1 1    -1 -2 3\n");
  const std::vector<unsigned char> walls(8, 4);
  m_blocks[0].wallSides = walls;
  EXPECT_EQ(connections(), "");
}

TEST_F(Plot3d, FullDiskKeepsTheOldFile)
{
  addBlock({50, 50, 1}, [](int i, int j, int) { return Vec3(i, j, 0); });
  writeFile(m_folder / "a.p3d", "old");
  const FileSizeLimit limit(1000);
  EXPECT_THAT([&] { write(); }, refusesWith("a.p3d"));
  EXPECT_EQ(readBytes(m_folder / "a.p3d"), "old");
  EXPECT_EQ(m_folder.entryCount(), 1);
}

} // namespace
} // namespace kerf
