#include "Meshing.h"

#include <numbers>

namespace kerf
{
namespace
{

TEST(CutCell, SphereVolumeConvergesWithSecondOrder)
{
  const auto errorAt = [](int level)
  {
    const auto mesh = meshOf("material a = sphere(0.013,0.027,0.041, 0.7)", inUnitBox(level));
    expectTiles(mesh, cube(-1, 1));
    return std::abs(volumeOf(mesh, 1) - 4 * std::numbers::pi / 3 * 0.343);
  };
  const double order = std::log2(errorAt(2) / errorAt(4)) / 2;
  EXPECT_GT(order, 1.8);
  RecordProperty("order", fmt::format("{:.2f}", order));
}

TEST(CutCell, BoxInGridPlanesIsExactAndHasNoSliver)
{
  for (const double shift : {0.0, 1e-12, -1e-12})
  {
    const auto mesh = meshOf(
      fmt::format("material a = translate(box(-0.5,-0.25,-0.5, 0.5,0.5,0.25), {0},{0},{0})", shift),
      inUnitBox(2));
    expectTiles(mesh, cube(-1, 1));
    EXPECT_NEAR(volumeOf(mesh, 1), 0.5625, 1e-9);
    EXPECT_GT(std::ranges::min(mesh.volumeFraction), 0.999);
  }
}

TEST(CutCell, PlanesThroughVerticesGiveExactVolumes)
{
  const std::vector<std::pair<std::string, double>> cases = {{"x + y", 4.0},
                                                             {"x + y + z", 4.0},
                                                             {"x + y + z + 1", 4.0 / 3},
                                                             {"x - y - 0.5", 5.75},
                                                             {"x + y + z + 1 - 1e-9", 4.0 / 3},
                                                             {"x + 2*y", 4.0}};
  for (const auto& [plane, volume] : cases)
  {
    for (const double least : {0.0, 0.3})
    {
      SCOPED_TRACE(plane);
      CutCellOptions options = inUnitBox(1);
      options.minVolumeFraction = least;
      const auto mesh = meshOf("material a = " + plane, options);
      expectTiles(mesh, cube(-1, 1));
      EXPECT_NEAR(volumeOf(mesh, 1), volume, 1e-8);
    }
  }
}

TEST(CutCell, TurnedCubeKeepsItsCornersAndVolume)
{
  for (const Region region : {Region::Inside, Region::Both})
  {
    CutCellOptions options;
    options.region = region;
    const auto mesh =
      meshOf("material a = rotate(box(-0.5,-0.5,-0.5, 0.5,0.5,0.5), 1,2,3, 30)", options);
    EXPECT_NEAR(volumeOf(mesh, 1), 1.0, 1e-4);
    const Eigen::AngleAxisd turn(std::numbers::pi / 6, Vec3(1, 2, 3).normalized());
    for (int k = 0; k < 8; ++k)
    {
      const Vec3 corner = turn * cube(-0.5, 0.5).corner(static_cast<Box::CornerType>(k));
      const auto distance = [&](const Vec3& point) { return (point - corner).norm(); };
      EXPECT_LT(distance(*std::ranges::min_element(mesh.cells.points, {}, distance)), 1e-6) << k;
    }
  }
}

TEST(CutCell, BoxOnTheGridHalvedAlongADiagonalIsExact)
{
  for (const char* half :
       {"x + y", "x - y", "-x - y", "x - z", "z - x", "y + z", "-y - z", "z - y"})
  {
    for (const Region region : {Region::Inside, Region::Both})
    {
      CutCellOptions options = inUnitBox(1);
      options.region = region;
      const auto mesh =
        meshOf(fmt::format("material a = intersection(box(-0.5,-0.5,-0.5, 0.5,0.5,0.5), {})", half),
               options);
      EXPECT_NEAR(volumeOf(mesh, 1), 0.5, 1e-8) << half;
    }
  }
}

TEST(CutCell, ConditioningKeepsReentrantEdges)
{
  const auto mesh = meshOf("material a = box(-0.3,-0.3,-0.3, 0.6,0.6,0.6)", inUnitBox(3));
  EXPECT_NEAR(volumeOf(mesh, 0), 8 - 0.729, 1e-8);
}

TEST(CutCell, CubesThatShareAnEdgeOrAVertexHaveTwiceTheVolume)
{
  for (const char* second : {"box(0,0,-0.5, 0.5,0.5,0)", "box(0,0,0, 0.5,0.5,0.5)"})
  {
    for (const int degrees : {0, 45, 73})
    {
      const auto mesh =
        meshOf(fmt::format("material a = rotate(union(box(-0.5,-0.5,-0.5, 0,0,0), {}), 3,1,2, {})",
                           second, degrees),
               {});
      EXPECT_NEAR(volumeOf(mesh, 1) / 0.25, 1.0, 1e-4) << second << degrees;
    }
  }
}

TEST(CutCell, ThinPlateIsResolvedOrWarnedOf)
{
  const double thickness = 0.3 * 0.125;
  const SceneDomain plate(parseScene(
    fmt::format("material a = rotate(box(-0.5,-0.5,0, 0.5,0.5,{}), 1,2,0.3, 37)", thickness), 0));
  for (const int extra : {0, 3})
  {
    CutCellOptions options = inUnitBox(2);
    options.extraLevels = extra;
    std::string warnings;
    const auto mesh = meshOf(plate, options, &warnings);
    expectTiles(mesh, cube(-1, 1));
    EXPECT_EQ(warnings.empty(), extra > 0) << warnings;
    EXPECT_NEAR(volumeOf(mesh, 1) / thickness, 1.0, extra == 0 ? 0.2 : 0.02);
  }
}

TEST(CutCell, VolumeDoesNotDependOnOriginOrUnits)
{
  const double plain = volumeOf(meshOf("material a = sphere(0,0,0, 1)", {}), 1);
  EXPECT_NEAR(volumeOf(meshOf("material a = sphere(400000,5900000,0, 1)", {}), 1) / plain, 1, 1e-6);
  for (const double unit : {1e-6, 1e6})
  {
    const auto mesh = meshOf(fmt::format("material a = sphere(0,0,0, {})", unit), {});
    EXPECT_NEAR(volumeOf(mesh, 1) / std::pow(unit, 3) / plain, 1, 1e-6);
  }
}

/// Three wedges of a ball, of 90, 120 and 150 degrees about a skew line.
TEST(CutCell, JunctionsLieOnTheirLineAndVolumesConverge)
{
  const std::string scene = R"(
    ball = sphere(0,0,0, 0.8)
    material a = translate(rotate(intersection(ball, -x, -y), 1,2,3, 40), 0.013,0.021,0.007)
    material b = translate(rotate(intersection(ball, x, x / sqrt(3) - y), 1,2,3, 40), 0.013,0.021,0.007)
    material c = translate(ball, 0.013,0.021,0.007))";
  const Vec3 way =
    Eigen::AngleAxisd(40 * std::numbers::pi / 180, Vec3(1, 2, 3).normalized()) * Vec3::UnitZ();
  std::array<Vec3, 2> errors;
  for (const int level : {2, 4})
  {
    CutCellOptions options = inUnitBox(level);
    options.extraLevels = 0;
    const auto mesh = meshOf(scene, options);
    expectTiles(mesh, cube(-1, 1));
    const Vec3 exact = 4 * std::numbers::pi / 3 * 0.512 * Vec3(90, 120, 150) / 360;
    errors[level / 4] =
      (Vec3(volumeOf(mesh, 1), volumeOf(mesh, 2), volumeOf(mesh, 3)) - exact).cwiseAbs();

    std::vector<unsigned> materialsAt(mesh.cells.points.size());
    for (std::size_t cell = 0; cell < mesh.cells.cellCount(); ++cell)
    {
      for (Id at = mesh.cells.offsets[cell]; at < mesh.cells.offsets[cell + 1]; ++at)
      {
        materialsAt[mesh.cells.connectivity[at]] |= 1U << mesh.material[cell];
      }
    }
    double junctions = 0;
    double close = 0;
    for (std::size_t point = 0; point < materialsAt.size(); ++point)
    {
      const double distance =
        (mesh.cells.points[point] - Vec3(0.013, 0.021, 0.007)).cross(way).norm();
      junctions += materialsAt[point] >> 1U == 7 ? 1 : 0;
      close += materialsAt[point] >> 1U == 7 && distance < 0.05 / (1 << level) ? 1 : 0;
    }
    EXPECT_GT(junctions, 3 << level);
    EXPECT_GE(close / junctions, 0.9);
    RecordProperty(fmt::format("close{}", level), fmt::format("{} of {}", close, junctions));
  }
  const Vec3 orders = errors[0].cwiseQuotient(errors[1]).array().log() / std::log(4.0);
  EXPECT_GT(orders.minCoeff(), 1.8);
  RecordProperty("orders", fmt::format("{:.2f} {:.2f} {:.2f}", orders[0], orders[1], orders[2]));
}

TEST(CutCell, EightMaterialsAroundAPointTileTheBox)
{
  for (const int degrees : {0, 31})
  {
    std::string scene;
    for (int octant = 0; octant < 8; ++octant)
    {
      const auto sign = [&](int axis) { return (octant >> axis & 1) != 0 ? "" : "-"; };
      scene += fmt::format("material m{} = rotate(max({}x, {}y, {}z), 1,2,3, {})\n", octant,
                           sign(0), sign(1), sign(2), degrees);
    }
    const auto mesh = meshOf(scene, inUnitBox(1));
    expectTiles(mesh, cube(-1, 1));
    EXPECT_NEAR(volumeOf(mesh, 0), 0.0, 1e-9);
    EXPECT_NEAR(volumeOf(mesh, 1), volumeOf(mesh, 8), 2e-3); // Opposite octants are congruent.
  }
}

} // namespace
} // namespace kerf
