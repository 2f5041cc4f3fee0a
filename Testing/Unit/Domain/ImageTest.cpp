#include "../InputErrors.h"
#include "Domain/Image/ImageDomain.h"
#include "Shapes.h"

namespace kerf::shapes
{
namespace
{

/// A cube of voxels with the values that `valueAt(Vec3 index)` gives.
struct TestImage
{
  std::vector<double> values;
  ImageSource source;

  template <typename ValueAt>
  TestImage(int side, ValueAt valueAt)
  {
    for (int k = 0; k < side * side * side; ++k)
    {
      values.push_back(
        valueAt(Eigen::Vector3i(k % side, k / side % side, k / side / side).cast<double>()));
    }
    source.size = {side, side, side};
    source.read = [this](std::size_t first, std::span<double> into)
    { std::copy_n(&values[first], into.size(), into.begin()); };
  }

  [[nodiscard]] ImageDomain domain(const std::vector<double>& thresholds = {}) const
  {
    Progress progress;
    return {source, thresholds, progress};
  }
  [[nodiscard]] double count(double label) const { return std::ranges::count(values, label); }
};

CutCellOptions cellsOf(double size)
{
  CutCellOptions options = coarse();
  options.baseCellSize = 4 * size;
  return options;
}

TEST(Images, ABallIsSmoothAndKeepsItsVolume)
{
  const Vec3 centre(11.3, 11.6, 11.1);
  const TestImage image(24, [&](const Vec3& at) { return (at - centre).norm() < 9 ? 1000 : 0; });
  const Meshed mesh(image.domain(), cellsOf(0.75));
  EXPECT_NEAR(mesh.volume(1000) / image.count(1000), 1.0, 0.01);
  EXPECT_NEAR(mesh.area(0, 1000) / (4 * pi * 81), 1.0, 0.02); // The voxels have half as much again.
  double squares = 0.0;
  for (const Vec3& point : mesh.mesh.surface.points)
  {
    squares += std::pow((point - centre).norm() - 9, 2);
  }
  EXPECT_LT(std::sqrt(squares / mesh.mesh.surface.points.size()), 0.1);
}

TEST(Images, ThinLabelsKeepTheirVolumes)
{
  const TestImage image(
    12,
    [](const Vec3& at) {
      return at == Vec3(8, 8, 8) ? -7 : at.x() == 4 && at.y() == 4 ? 2 : at.z() == 2 ? 3 : 4;
    });
  const Meshed mesh(image.domain(), cellsOf(0.25));
  for (const int label : {-7, 2, 3, 4})
  {
    EXPECT_NEAR(mesh.volume(label) / image.count(label), 1.0, label == -7 ? 0.2 : 0.05) << label;
  }
}

TEST(Images, LieWhereTheirAxesPutThem)
{
  TestImage image(8, [](const Vec3& at) { return at.x() < 2 ? 1 : at.y() < 4 ? 2 : 0; });
  image.source.origin = {100, -20, 3};
  Eigen::Matrix3d permuted;
  permuted << 0, 0, 1.5, -0.5, 0, 0, 0, 1, 0;
  for (const double angle : {0.0, 0.4})
  {
    image.source.steps = Eigen::AngleAxisd(angle, Vec3(1, 2, 3).normalized()) * permuted;
    const Meshed mesh(image.domain(), cellsOf(0.4));
    EXPECT_NEAR(mesh.volume(1) / (128 * 0.75), 1.0, 0.02);
    EXPECT_NEAR(mesh.volume(2) / (192 * 0.75), 1.0, 0.02);
    for (std::size_t cell = 0; cell < mesh.mesh.material.size(); ++cell)
    {
      const Vec3& point =
        mesh.mesh.cells.points[mesh.mesh.cells.connectivity[mesh.mesh.cells.offsets[cell]]];
      const Vec3 at = image.source.steps.inverse() * (point - image.source.origin);
      ASSERT_TRUE(cube(-0.7, 7.7).contains(at));
      ASSERT_TRUE(mesh.mesh.material[cell] == 1 ? at.x() < 2.2 : at.x() > 0.8 && at.y() < 4.2);
    }
  }
}

TEST(Images, ThresholdsSeparateRanges)
{
  TestImage image(5, [](const Vec3& at) { return 1e9 + at.x() + at.y(); });
  image.source.endsAtCentres = true;
  const Meshed mesh(image.domain({1e9 + 6.5, 1e9 + 1.25, 1e9 + 1.5}), cellsOf(0.5));
  EXPECT_NEAR(mesh.volume(1), 2 * (1.5 * 1.5 - 1.25 * 1.25), 1e-7);
  EXPECT_NEAR(mesh.volume(2), 64 - 4 * 1.5 * 1.5, 1e-7);
  EXPECT_NEAR(mesh.volume(3), 2 * 1.5 * 1.5, 1e-7);
}

TEST(Images, EightLabelsAroundAPointTileTheBox)
{
  const TestImage image(4, [](const Vec3& at)
                        { return 1 + (at.x() > 1) + 2 * (at.y() > 1) + 4 * (at.z() > 1); });
  for (const double size : {0.5, 4.0 / 12 / 1.5})
  {
    const Meshed mesh(image.domain(), cellsOf(size));
    expectTiles(mesh.mesh, cube(-0.5, 3.5));
    for (int label = 1; label <= 8; ++label)
    {
      EXPECT_NEAR(mesh.volume(label), 8.0, 0.16);
    }
  }
}

/// KERF_RANDOM_IMAGES sets how many, and KERF_FIRST_SEED where they start.
TEST(Images, RandomLabelsTileTheBox)
{
  const auto first = static_cast<int>(setting("KERF_FIRST_SEED", 0));
  for (int seed = first; seed < first + static_cast<int>(setting("KERF_RANDOM_IMAGES", 16)); ++seed)
  {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    std::mt19937 random(seed);
    const int side = seed % 8 == 0 ? 6 : 2 + static_cast<int>(random() % 3);
    const unsigned labels = 2 + random() % 7;
    TestImage image(side, [&](const Vec3&) { return random() % labels; });
    image.values[0] = 1;
    CutCellOptions options = cellsOf(seed % 8 == 0 || seed % 3 == 0 ? 1.0 : 0.5);
    options.boundaryLevel = 1;
    options.baseCellSize /= 2;
    options.extraLevels = seed % 5 == 1 && side < 4 ? 1 : 0;
    options.minVolumeFraction = seed % 7 == 3 ? 0.0 : CutCellOptions().minVolumeFraction;
    options.region = Region::Both;
    options.bounds = cube(-0.5, side - 0.5);
    if (seed % 2 == 1) // Off the grid, and now and then turned.
    {
      options.bounds->min() -= Vec3(0.13, 0.29, 0.41) * (1 + random() % 100 / 100.0);
      image.source.steps = Eigen::AngleAxisd(seed % 4 == 1 ? seed : 0, Vec3(1, 2, 3).normalized());
      image.source.origin =
        (Eigen::Matrix3d::Identity() - image.source.steps) * Vec3::Constant(side / 2.0);
    }
    expectTiles(meshOf(image.domain(), options), *options.bounds);
  }
}

TEST(Images, BadInputIsRefused)
{
  TestImage image(2, [](const Vec3& at) { return at.x() / 2; });
  EXPECT_THAT([&] { std::ignore = image.domain(); }, refusesWith("0.5, which is no label"));
  EXPECT_THAT([&] { std::ignore = image.domain({2}); }, refusesWith("below the Thresholds"));
  EXPECT_THAT([&] { std::ignore = image.domain({std::nan("")}); }, refusesWith("finite"));
  image.source.steps.col(1).setZero();
  EXPECT_THAT([&] { std::ignore = image.domain({0.2}); }, refusesWith("no volume"));
}

} // namespace
} // namespace kerf::shapes
