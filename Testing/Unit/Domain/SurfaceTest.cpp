#include "../InputErrors.h"
#include "Domain/Solids/StackedDomain.h"
#include "Shapes.h"

namespace kerf::shapes
{
namespace
{

using testing::HasSubstr;

const TriangleSoup plainBall = ball(Vec3::Zero(), 1);
const TriangleSoup hollowBall = plainBall + flipped(ball({0.1, 0, 0}, 0.5));
const Box leftCube(Vec3(-1, 0, 0), Vec3(0, 1, 1));

void expectSameMesh(const Meshed& dirty, const Meshed& clean)
{
  EXPECT_EQ(dirty.mesh.cells.cellCount(), clean.mesh.cells.cellCount());
  EXPECT_NEAR(dirty.volume(), clean.volume(), 1e-9);
}

/// Gives each triangle points of its own, moved by up to `distance`.
TriangleSoup exploded(const TriangleSoup& soup, double distance)
{
  std::mt19937 random(2);
  const auto offset = [&] { return distance * (2.0 * random() / std::mt19937::max() - 1); };
  TriangleSoup result = soup;
  result.points.clear();
  for (auto& corners : result.triangles)
  {
    for (int& corner : corners)
    {
      result.points.emplace_back(soup.points[corner] + Vec3{offset(), offset(), offset()});
      corner = static_cast<int>(result.points.size()) - 1;
    }
  }
  return result;
}

TEST(Surfaces, CleanOnesGetNoWarning)
{
  EXPECT_EQ(meshed({plainBall}).warnings, "");
  EXPECT_EQ(meshed({hollowBall}).warnings, "");
  EXPECT_EQ(meshed({exploded(plainBall, 0)}).warnings, "");
}

TEST(Surfaces, FlippedAndDoubledFacetsGiveTheCleanMesh)
{
  for (const TriangleSoup& soup : {plainBall, hollowBall, block(cube(0, 1)) + block(leftCube)})
  {
    const Meshed clean = meshed({soup});
    for (const TriangleSoup& dirty : {flipped(soup), flipped(soup, 0.5), soup + soup,
                                      soup + flipped(soup), flipped(soup + soup, 0.5)})
    {
      const Meshed mesh = meshed({dirty});
      expectSameMesh(mesh, clean);
      EXPECT_THAT(mesh.warnings, testing::AnyOf(HasSubstr("flipped"), HasSubstr("doubled")));
    }
  }
  EXPECT_THAT(meshed({flipped(plainBall)}).warnings, HasSubstr("768 flipped facets"));
}

TEST(Surfaces, OverlappingShellsAreUnited)
{
  const TriangleSoup other = ball({1, 0, 0}, 1, 16);
  const double expected = 4 * pi / 3 * 2 - 5 * pi / 12;
  for (const TriangleSoup& second : {other, flipped(other)})
  {
    const Meshed mesh = meshed({ball(Vec3::Zero(), 1, 16) + second});
    EXPECT_NEAR(mesh.volume() / expected, 1.0, 0.015);
    EXPECT_NEAR(mesh.area(0, 1) / (6 * pi), 1.0, 0.015);
    EXPECT_THAT(mesh.warnings, HasSubstr("cross"));
  }
}

TEST(Surfaces, CavitiesAreOutsideAndIslandsInThemInside)
{
  EXPECT_NEAR(meshed({hollowBall}).volume() / enclosedBy(hollowBall), 1.0, 0.01);
  const TriangleSoup nest =
    block(cube(-1, 1)) + flipped(block(cube(-0.7, 0.7))) + block(cube(-0.3, 0.3));
  EXPECT_NEAR(meshed({nest}).volume(), enclosedBy(nest), 1e-9);
}

TEST(Surfaces, AShellInsideAnotherThatFacesTheSameWayIsHidden)
{
  expectSameMesh(meshed({plainBall + ball(Vec3::Zero(), 0.3)}), meshed({plainBall}));
}

TEST(Surfaces, HolesAreClosedAndCounted)
{
  TriangleSoup scan = plainBall;
  for (int hole = 5; hole >= 0; --hole) // Two cells in the middle of each side.
  {
    const auto first = scan.triangles.begin() + 128 * hole + 54;
    scan.triangles.erase(first, first + 4);
  }
  const Meshed mesh = meshed({flipped(scan, 0.5)});
  EXPECT_NEAR(mesh.volume() / meshed({plainBall}).volume(), 1.0, 1e-3);
  EXPECT_THAT(mesh.warnings, HasSubstr("36 open edges"));

  TriangleSoup lidless = turned(block(cube(0, 1)));
  lidless.triangles.resize(10);
  EXPECT_NEAR(meshed({lidless}).volume(), 1.0, 1e-4);
}

TEST(Surfaces, RimsThatMissEachOtherAreJoined)
{
  const double clean = meshed({plainBall}).volume();
  const Meshed hair = meshed({flipped(exploded(plainBall, 1e-6), 0.5)});
  EXPECT_NEAR(hair.volume() / clean, 1.0, 1e-4);
  EXPECT_THAT(hair.warnings, HasSubstr("2304 open edges"));
  EXPECT_NEAR(meshed({flipped(exploded(plainBall, 2e-3), 0.5)}).volume() / clean, 1.0, 5e-3);
}

TEST(Surfaces, PatchesWithDifferentRimsAreZipped)
{
  for (const double chance : {0.0, 0.5})
  {
    const TriangleSoup box = flipped(block(cube(0, 1), 1, 3), chance);
    EXPECT_NEAR(meshed({box}).volume(), 1.0, 1e-9);
    EXPECT_NEAR(meshed({exploded(turned(box), 1e-6)}).volume(), 1.0, 1e-4);
    EXPECT_NEAR(meshed({turned(box)}).volume(), 1.0, 1e-4);
    const Meshed round = meshed({flipped(ball(Vec3::Zero(), 1, 8, 1), chance)});
    EXPECT_NEAR(round.volume() / (4 * pi / 3), 1.0, 0.02);
    EXPECT_NEAR(round.area(0, 1) / (4 * pi), 1.0, 0.02);
  }
}

TEST(Surfaces, CubesThatShareAnEdgeOrAVertex)
{
  for (const Box& other : {Box(Vec3(-1, -1, 0), Vec3(0, 0, 1)), cube(-1, 0)})
  {
    for (const double angle : {0.0, 0.52, 2.0})
    {
      const TriangleSoup both = turned(block(cube(0, 1)) + block(other), angle);
      EXPECT_NEAR(meshed({both}).volume(), 2.0, 2e-3);
      EXPECT_NEAR(meshed({flipped(both, 0.5)}).volume(), 2.0, 2e-3);
    }
  }
}

TEST(Surfaces, FinsAndInnerWallsBoundNothing)
{
  const TriangleSoup fin = side(leftCube, 4);
  const TriangleSoup wall = sheet(1, 1, [](double u, double v) { return Vec3(u, u, v); });
  const Meshed mesh = meshed({flipped(block(cube(0, 1)) + fin + wall, 0.5)});
  EXPECT_NEAR(mesh.volume(), 1.0, 1e-9);
  EXPECT_THAT(mesh.warnings, HasSubstr("4 facets of fins"));
}

TEST(Surfaces, ACommonFaceIsOneInterface)
{
  const auto asFloats = [](const Vec3& point)
  { return Vec3(point.unaryExpr([](double x) { return std::round(x * 0x1p24) / 0x1p24; })); };
  for (const double angle : {0.0, 0.52})
  {
    const TriangleSoup a = mapped(turned(block(cube(0, 1), 3), angle), asFloats);
    const TriangleSoup b = mapped(turned(block(leftCube, 7), angle), asFloats);
    const Meshed two = meshed({a, b});
    EXPECT_NEAR(two.volume(1), 1.0, 2e-3);
    EXPECT_NEAR(two.volume(2), 1.0, 2e-3);
    EXPECT_NEAR(two.area(1, 2), 1.0, 0.02);
    EXPECT_NEAR(two.area(0, 1) + two.area(0, 2), 10.0, 0.05);
    EXPECT_NEAR(meshed({a + b}).area(0, 1), 10.0, 0.05);
  }
}

TEST(Surfaces, ACurvedCommonFaceHasNoSlitsButAClearanceStays)
{
  const TriangleSoup socket = block(cube(-1, 1)) + flipped(ball(Vec3::Zero(), 0.8, 9));
  const TriangleSoup core = turned(ball(Vec3::Zero(), 0.8, 5));
  for (const auto& parts : {std::vector{socket, core}, std::vector{core, socket}})
  {
    const Meshed mesh = meshed(parts);
    EXPECT_NEAR(mesh.volume(1) + mesh.volume(2), 8.0, 1e-9);
    EXPECT_NEAR(mesh.area(0, 1) + mesh.area(0, 2), 24.0, 1e-9);
  }
  const TriangleSoup loose = turned(ball(Vec3::Zero(), 0.77, 5));
  EXPECT_NEAR(meshed({socket, loose}).volume(2) / enclosedBy(loose), 1.0, 0.02);
}

TEST(Surfaces, TheEarlierWinsAnOverlap)
{
  const Meshed mesh = meshed({block(cube(0, 1)), block(cube(-0.3, 0.6))});
  EXPECT_NEAR(mesh.volume(1), 1.0, 1e-3);
  EXPECT_NEAR(mesh.volume(2), 0.729 - 0.216, 1e-3);
}

TEST(Surfaces, StackWithScenes)
{
  Progress progress;
  std::vector<std::unique_ptr<Domain>> parts;
  parts.push_back(std::make_unique<SceneDomain>(
    parseScene("material a = box(0,0,0, 1,1,0.5)\nmaterial b = box(0,0,0, 1,1,1)", 0)));
  parts.push_back(std::make_unique<SurfaceDomain>(named({block(cube(-1, 1))}), progress));
  const Meshed mesh(StackedDomain(std::move(parts)), coarse());
  EXPECT_NEAR(mesh.volume(1), 0.5, 1e-9);
  EXPECT_NEAR(mesh.volume(2), 0.5, 1e-9);
  EXPECT_NEAR(mesh.volume(3), 7.0, 1e-9);
  for (const char* patch : {"a", "b", "wall"})
  {
    EXPECT_GT(areaOf(mesh.mesh, patch), 0.0) << patch;
  }
}

TEST(Surfaces, NeitherPlaceNorUnitsMatter)
{
  const TriangleSoup dirty =
    flipped(turned(ball(Vec3::Zero(), 1, 6, 1)) + ball({1, 0, 0}, 0.6), 0.5);
  const double atOrigin = meshed({dirty}).volume();
  for (const auto& [scale, shift] :
       {std::pair(1.0, 1.0), std::pair(1e-6, 0.0), std::pair(1e6, 0.0)})
  {
    CutCellOptions options = coarse();
    options.baseCellSize *= scale;
    const auto move = [by = scale, far = shift](const Vec3& point) -> Vec3
    { return by * point + far * Vec3(400000, 5900000, 0); };
    EXPECT_NEAR(meshed({mapped(dirty, move)}, options).volume() / std::pow(scale, 3) / atOrigin, 1,
                1e-6);
  }
}

TEST(Surfaces, BadInputIsRefused)
{
  EXPECT_THAT([] { meshed({turned(side(leftCube, 0, 3))}); }, refusesWith("enclose no volume"));
  TriangleSoup broken = plainBall;
  broken.points[7].y() = std::nan("");
  EXPECT_THAT([&] { meshed({broken}); }, refusesWith("Point 7"));
}

} // namespace
} // namespace kerf::shapes
