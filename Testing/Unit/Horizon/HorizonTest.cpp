#include "Readers/Horizon/Horizon.h"
#include "Testing/Unit/InputErrors.h"
#include "Testing/Unit/ScratchFolder.h"

#include <bit>
#include <random>

namespace kerf
{
namespace
{

std::string fortranRecord(const std::vector<std::uint32_t>& words)
{
  std::string bytes;
  const auto put = [&](std::uint32_t word)
  {
    for (int shift = 24; shift >= 0; shift -= 8)
    {
      bytes += static_cast<char>(word >> shift);
    }
  };
  put(4 * words.size());
  std::ranges::for_each(words, put);
  put(4 * words.size());
  return bytes;
}

/// The plane z = 1.5 + (x - 100) / 10 + (y - 200) / 2 on 3 x 2 nodes, without the one at (100,
/// 200).
std::map<std::string, std::string> planeFiles()
{
  const auto f = [](float value) { return std::bit_cast<std::uint32_t>(value); };
  return {
    {"a.gri", fortranRecord({-996U, 2, f(100), f(120), f(200), f(220), f(10), f(20)}) +
                fortranRecord({3, f(0), f(100), f(200)}) + fortranRecord({0, 0, 0, 0, 0, 0, 0}) +
                fortranRecord({f(1e30F), f(2.5), f(3.5), f(11.5)}) +
                fortranRecord({f(12.5), f(13.5)})},
    {"turned.fgr",
     "-996 3 20 10\n120 140 200 220\n2 90 120 200\n0 0 0 0 0 0 0\n3.5 13.5 2.5 12.5\n9999900 11.5"},
    {"a.zmap", "! remark\n@a HEADER, GRID, 2\n6, -9.9E9, , 1, 1\n2, 3, 100, 120, 200, 220\n0, 0, "
               "0\n@\n+ data\n"
               "  11.5-9.9E9\n   125   2.5\n  13.5   3.5"},
    {"a.asc", "\xef\xbb\xbfncols 3\nnrows 2\nxllcorner 95\nyllcorner 190\ndx 10\ndy "
              "20\nNODATA_value -9\n11.5 12.5 13.5\n-9 2.5 3.5\n"}};
}

/// The area seen from above, in which every triangle must run counter-clockwise.
double planArea(const TriangleSoup& soup)
{
  double area = 0.0;
  for (const auto& [a, b, c] : soup.triangles)
  {
    const double doubled =
      (soup.points[b] - soup.points[a]).cross(soup.points[c] - soup.points[a]).z();
    EXPECT_GT(doubled, 0);
    area += doubled / 2;
  }
  return area;
}

TriangleSoup horizonOf(const std::string& text, const HorizonOptions& options = {})
{
  Progress progress;
  return parseHorizon(text, "a.csv", options, progress);
}

/// 400 rows of x, y, z and a tag, from `row(x, y, index)`.
template <typename Row>
std::string scatteredRows(const Row& row)
{
  std::mt19937 random(1);
  std::string text = "id,X,Y,Z,tag\n";
  for (int index = 0; index < 400; ++index)
  {
    const double x = random() % 100'000;
    const double y = random() % 100'000;
    const auto [z, tag] = row(x, y, index);
    text += fmt::format("{},{},{},{},{}\n", index, x, y, z, tag);
  }
  return text;
}

} // namespace

TEST(Horizon, EveryGridGivesTheSamePlane)
{
  const ScratchFolder folder;
  for (const auto& [name, bytes] : planeFiles())
  {
    SCOPED_TRACE(name);
    writeFile(folder / name, bytes);
    Progress progress;
    const TriangleSoup soup = readHorizon(folder / name, {}, progress);
    EXPECT_EQ(soup.points.size(), 5);
    EXPECT_NEAR(planArea(soup), 300, 1e-9);
    for (const Vec3& p : soup.points)
    {
      EXPECT_NEAR(p.z(), 1.5 + (p.x() - 100) / 10 + (p.y() - 200) / 2, 1e-12);
    }
  }
}

TEST(Horizon, ACutGridIsNeverReadInSilence)
{
  auto files = planeFiles();
  files.erase("a.asc");
  files["turned.fgr"].replace(files["turned.fgr"].find("9999900"), 7, "9999900.0");
  for (const auto& [name, bytes] : files)
  {
    for (std::size_t size = 0; size < bytes.size(); ++size)
    {
      Progress progress;
      try
      {
        parseHorizon(bytes.substr(0, size), name, {}, progress);
        EXPECT_THAT(progress.warnings(), testing::SizeIs(1)) << name << size;
      }
      catch (const InputError& error)
      {
        EXPECT_THAT(error.what(), testing::StartsWith(name));
      }
    }
  }
}

TEST(Horizon, ATurnedGridOfPointsKeepsItsHoleAndHasNoSlivers)
{
  std::string text;
  for (int i = 0; i < 30; ++i)
  {
    for (int j = 0; j < 30; ++j)
    {
      const Vec2 at = Vec2(4e5, 5.9e6) + Eigen::Rotation2Dd(0.5) * Vec2(20 * i, 20 * j);
      text += fmt::format("{:.2f} {:.2f} {} {} {}\n", at.x(), at.y(),
                          i == 9 && j == 9 ? -999.25 : i, i, j);
    }
  }
  const TriangleSoup soup = horizonOf(text);
  EXPECT_EQ(soup.points.size(), 899);
  EXPECT_NEAR(static_cast<double>(soup.triangles.size()), 2 * 29 * 29 - 6, 2);
  EXPECT_NEAR(planArea(soup), 200.0 * soup.triangles.size(), 20);
}

TEST(Horizon, StackedHorizonsAreNotMixed)
{
  const std::string text = scatteredRows(
    [](double x, double, int k) { return std::pair(x / 1000 + 50 * (k % 2), 60 * (k % 2)); });
  Progress progress;
  EXPECT_EQ(parseHorizon(text, "a.csv", {}, progress).points.size(), 200);
  EXPECT_THAT(progress.warnings(), testing::ElementsAre(testing::HasSubstr(
                                     R"("tag" tells 2 horizons apart: "0", "60")")));
  for (const Vec3& point : horizonOf(text, {"60.0", "", {}}).points)
  {
    EXPECT_DOUBLE_EQ(point.z(), point.x() / 1000 + 50);
  }
  EXPECT_THAT([&] { horizonOf(text, {"7", "5", {}}); }, refusesWith("None is \"7\""));
}

TEST(Horizon, FlagsAndFaultBlocksDoNotSplitAHorizon)
{
  const auto flagged = [](double x, double, int k) { return std::pair(x / 1000, k % 3); };
  const auto faulted = [](double x, double, int)
  { return std::pair(x / 1000 + 50 * (x > 4e4), x > 4e4); };
  EXPECT_EQ(horizonOf(scatteredRows(flagged)).points.size(), 400);
  EXPECT_EQ(horizonOf(scatteredRows(faulted)).points.size(), 400);
}

TEST(Horizon, RefusesWhatIsNotOneSheet)
{
  EXPECT_THAT([] { horizonOf("0 0 1\n1 1 1\n2 2 1\n"); }, refusesWith("no area"));
  EXPECT_THAT([] { horizonOf("0 0 1\n1 0 1\n0 1 1\n0 0 2\n1 0 2\n0 1 2\n"); },
              refusesWith("several heights"));
  EXPECT_THAT([] { horizonOf("0 0 1\n1 0 1\n0 1"); }, refusesWith("cut short"));
  EXPECT_THAT([] { horizonOf("-996 1e9 1 1 0 1 0 1 1e9 0 0 0 0 0 0 0 0 0 0"); },
              refusesWith("claims"));
}

} // namespace kerf
