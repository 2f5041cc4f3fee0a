#include "../InputErrors.h"
#include "Domain/Horizons/HorizonDomain.h"
#include "Domain/Solids/Zones.h"
#include "Domain/Walls/WallsDomain.h"
#include "Shapes.h"

namespace kerf::shapes
{
namespace
{

/// Over x from `from` to `to`, and y from 0 to 1.
template <typename Height>
TriangleSoup horizon(const Height& height, int cells = 8, double from = 0, double to = 2)
{
  return sheet(cells, cells,
               [&](double u, double y)
               {
                 const double x = from + u * (to - from);
                 return Vec3(x, y, height(x));
               });
}

TriangleSoup level(double z, int cells = 1, double from = 0, double to = 2)
{
  return horizon([=](double) { return z; }, cells, from, to);
}

void expectVolumes(const Meshed& mesh, const std::vector<double>& volumes, double tolerance)
{
  for (int material = 1; material <= std::ssize(volumes); ++material)
  {
    EXPECT_NEAR(mesh.volume(material), volumes[material - 1], tolerance) << "material " << material;
  }
  EXPECT_EQ(std::ranges::max(mesh.mesh.material), std::ssize(volumes));
}

TEST(Horizons, PinchOutAsDepthOrElevation)
{
  const auto wedge = [](double x) { return std::max(0.0, 0.6 * (x - 1)); };
  for (const double sign : {1.0, -1.0})
  {
    const auto orient = [&](const TriangleSoup& soup)
    { return mapped(soup, [&](const Vec3& at) { return Vec3(at.x(), at.y(), sign * at.z()); }); };
    expectVolumes(meshed<HorizonDomain>(
                    {orient(level(0, 3)), flipped(orient(horizon(wedge)), 0.5), orient(level(1))}),
                  {0.3, 1.7}, 1e-3);
  }
}

TEST(Horizons, TheEarlierCutsOffTheLater)
{
  const TriangleSoup erosion = horizon([](double x) { return 1.1 - 0.5 * x; });
  expectVolumes(meshed<HorizonDomain>({erosion, level(0.6), level(0.3), level(0)}),
                {0.25, 0.39, 0.56}, 1e-3);
}

TEST(Horizons, AFaultMayTearOrOverlapThem)
{
  const auto torn = [](double z, double overlap)
  { return level(z, 4, 0, 0.93 + overlap) + level(z - 0.2, 4, 0.93, 2); };
  const Meshed mesh = meshed<HorizonDomain>({level(1), torn(0.7, 0), torn(0.4, 0)});
  expectVolumes(mesh, {0.3 * 0.93 + 0.5 * 1.07, 0.6}, 1e-3);
  EXPECT_NEAR(mesh.area(1, 2), 2.2, 1e-2);
  expectVolumes(meshed<HorizonDomain>({level(1), torn(0.7, 0.3), level(0)}),
                {0.3 * 1.23 + 0.5 * 0.77, 0.7 * 1.23 + 0.5 * 0.77}, 1e-3);
}

TEST(Horizons, CoverTheAreaWhereAllAreDefined)
{
  TriangleSoup holed = level(0.55, 4);
  holed.triangles.erase(holed.triangles.begin() + 10, holed.triangles.begin() + 12); // 0.5 x 0.25
  const Eigen::AngleAxisd turn(pi / 6, Vec3::UnitZ());
  const auto place = [&](const Vec3& at) -> Vec3
  { return turn * at + Vec3(460000, 5930000, 1700); };
  const std::vector soups = {mapped(level(0, 2, -1, 1.7), place), mapped(holed, place),
                             mapped(level(1), place)};
  const double area = 1.7 - 0.125;
  expectVolumes(meshed<HorizonDomain>(soups), {0.55 * area, 0.45 * area}, 2e-3);

  CutCellOptions tall = coarse(); // It reaches past the ends of the curtains.
  tall.bounds = Box(Vec3(459999, 5929999, 1690), Vec3(460003, 5930003, 1710));
  tall.region = Region::Both;
  const Meshed both = meshed<HorizonDomain>(soups, tall);
  expectVolumes(both, {0.55 * area, 0.45 * area}, 2e-3);
}

TEST(Horizons, BadInputIsRefused)
{
  const auto meshing = [](const std::vector<TriangleSoup>& soups)
  { return [=] { meshed<HorizonDomain>(soups); }; };
  EXPECT_THAT(meshing({level(0)}), refusesWith("only one"));
  EXPECT_THAT(meshing({level(0), level(1, 1, 3, 4)}), refusesWith("no area"));
  EXPECT_THAT(meshing({level(1), level(1)}), refusesWith("coincide"));
}

std::vector<double> sortedVolumes(const Meshed& mesh)
{
  std::vector<double> volumes(std::ranges::max(mesh.mesh.material));
  std::ranges::generate(volumes, [&, material = 0]() mutable { return mesh.volume(++material); });
  std::ranges::sort(volumes);
  return volumes;
}

auto areNear(const std::vector<double>& volumes, double tolerance)
{
  return testing::Pointwise(testing::DoubleNear(tolerance), volumes);
}

TEST(Walls, StackedBoxesWithEachInterfaceOnceOrTwice)
{
  const std::array<double, 4> floors = {0, 0.3, 0.8, 1.5};
  TriangleSoup once = side({Vec3::Zero(), Vec3::Ones()}, 4);
  TriangleSoup twice;
  for (int k = 0; k < 3; ++k)
  {
    const Box room(Vec3(0, 0, floors[k]), Vec3(1, 1, floors[k + 1]));
    once = once + side(room, 0) + side(room, 1) + side(room, 2) + side(room, 3) + side(room, 5);
    twice = twice + block(room, k + 1);
  }
  expectVolumes(meshed<WallsDomain>({flipped(once, 0.5)}), {0.3, 0.5, 0.7}, 1e-9);
  expectVolumes(meshed<WallsDomain>({twice}), {0.3, 0.5, 0.7}, 1e-9);
  expectVolumes(meshed<WallsDomain>({turned(once)}), {0.3, 0.5, 0.7}, 2e-3);
}

TEST(Walls, MayCrossAndEndOnEachOther)
{
  const TriangleSoup through = side({Vec3(0.3, -1, -1), Vec3(2, 2, 2)}, 0, 5);
  const TriangleSoup ending = side({Vec3(0.3, 0, 0.6), Vec3(1, 1, 2)}, 4, 3);
  const TriangleSoup fin = side({Vec3(0, 0.5, 0), Vec3(0.2, 1, 0.7)}, 2);
  for (const double angle : {0.0, 0.52})
  {
    const Meshed mesh =
      meshed<WallsDomain>({turned(block(cube(0, 1), 2) + through + ending + fin, angle)});
    EXPECT_THAT(sortedVolumes(mesh), areNear({0.28, 0.3, 0.42}, 2e-3));
    EXPECT_EQ(mesh.warnings, "");
  }
}

TEST(Walls, ShellsThatOverlapOrNestMakeARoomOfEachPart)
{
  const TriangleSoup inner = ball({-0.5, 0, 0}, 0.3);
  const Meshed lens =
    meshed<WallsDomain>({ball(Vec3::Zero(), 1, 12), ball({1, 0, 0}, 1, 13), inner});
  const double small = enclosedBy(inner);
  EXPECT_THAT(sortedVolumes(lens),
              areNear({small, 5 * pi / 12, 11 * pi / 12 - small, 11 * pi / 12}, 0.04));
}

TEST(Walls, ASmallOpeningIsClosedButAnOpenBoxIsRefused)
{
  TriangleSoup leaky = block(cube(0, 1), 8);
  leaky.triangles.erase(leaky.triangles.begin() + 54);
  const Meshed mesh = meshed<WallsDomain>({leaky});
  expectVolumes(mesh, {1.0}, 1e-9);
  EXPECT_THAT(mesh.warnings, testing::HasSubstr("region1"));
  leaky.triangles.resize(5 * 128 - 1);
  EXPECT_THAT([&] { meshed<WallsDomain>({leaky}); }, refusesWith("enclose no space"));
}

Box around(const Vec3& centre, double half = 0.05)
{
  return {centre.array() - half, centre.array() + half};
}

TEST(Zones, HoldClosedSurfacesWholeAndOthersAsTheyAre)
{
  Progress progress;
  TriangleSoup soup = block(cube(-1, 1)) + flipped(block(cube(-0.5, 0.5)));
  const SimplexZone hollow(soup, progress);
  EXPECT_TRUE(hollow.touches(around({0.75, 0.1, 0.2})));
  EXPECT_TRUE(hollow.touches(around({1.04, 0, 0})));
  EXPECT_FALSE(hollow.touches(around({1.06, 0, 0})));
  EXPECT_FALSE(hollow.touches(around({0.1, 0.2, 0})));

  soup.triangles.resize(10);
  EXPECT_FALSE(SimplexZone(soup, progress).touches(around({0.75, 0.1, 0.2})));

  const SimplexZone well({{{0, 0, 0}, {1, 1, 1}, {2, 0, 0}}, {{0, 1, 1}, {2, 2, 2}}, {0, 0}, {}},
                         progress);
  EXPECT_TRUE(well.touches(around({0.5, 0.55, 0.47})));
  EXPECT_FALSE(well.touches(around({0.5, 0.65, 0.5})));
  EXPECT_TRUE(well.touches(around({2, 0, 0.04})));
  EXPECT_FALSE(SimplexZone({}, progress).touches(cube(-9, 9)));
}

TEST(Zones, HoldTheSolidsOfAScene)
{
  const DomainZone zone(
    std::make_unique<SceneDomain>(parseScene("material a = sphere(0,0,0, 1)", 0)));
  EXPECT_TRUE(zone.touches(around({0, 0, 0})));
  EXPECT_TRUE(zone.touches(around({0.6, 0.6, 0.6})));
  EXPECT_FALSE(zone.touches(around({0.7, 0.7, 0.7})));
}

} // namespace
} // namespace kerf::shapes
