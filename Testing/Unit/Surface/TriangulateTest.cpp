#include "../InputErrors.h"
#include "Inspection.h"
#include "Surface/RayCasting/Rays.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace kerf::surface
{
namespace
{

using std::numbers::pi;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr double ballVolume = 4 * pi / 3;
constexpr const char* drilledBall = "difference(sphere(0,0,0, 1), cylinder(0,0,-2, 0,0,2, 0.4))";

void expectUniform(const Inspection& found)
{
  EXPECT_GE(found.shareAbove30, 0.99);
  EXPECT_GE(found.minAngle, 15);
  EXPECT_LE(found.edgeSpread, 0.2);
}

/// Of perturb(r^2 + z^2 - 1, r^2 + (z - 1)^2 - 0.5, 4), by discs: each has one rim.
double volumeOfBumpyBall()
{
  constexpr int discs = 4000;
  double volume = 0.0;
  for (int disc = 0; disc < discs; ++disc)
  {
    const double z = -1 + 3 * (disc + 0.5) / discs;
    double square = 0.0; // Of the radius.
    for (int bit = 0; bit < 40; ++bit)
    {
      const double trial = square + std::ldexp(1.0, -bit);
      const double depth = std::max(0.0, 0.5 - trial - (z - 1) * (z - 1));
      square = trial + z * z - 1 < 4 * std::pow(depth, 3) ? trial : square;
    }
    volume += pi * square * 3 / discs;
  }
  return volume;
}

std::vector<std::string> warningsOf(const std::string& text)
{
  Progress progress;
  triangulate(parseScene(text, 0), {.quadtreeLevels = 4}, progress);
  return progress.warnings();
}

} // namespace

TEST(Triangulate, HardCasesAreClosedAtEveryStage)
{
  const std::string clipped = unitBounds;
  const std::vector<KnownSolid> solids = {
    {"torus(0,0,0, 1,0.3)", 0, 1, 2 * pi * pi * 0.09},
    {"rotate(torus(0,0,0, 1,0.3), 1,0,0, 90)", 0, 1, 2 * pi * pi * 0.09},
    {"difference(sphere(0,0,0, 1), sphere(0,0,0, 0.8))", 4, 2, ballVolume * (1 - 0.512)},
    {"union(sphere(0,0,0, 1), sphere(0,0,2.2, 1), sphere(2.2,0,0, 1), sphere(0,2.2,0, 1),"
     "sphere(2,2,2, 1))",
     10, 5, 5 * ballVolume},
    {"sqrt(x^2 + y^2) - 0.5" + clipped, 2, 1, pi / 2},
    {"sqrt(x^2 + y^2) - z" + clipped, 2, 1, pi / 3},
    {"log(1 - x^2 - y^2 - z^2) - 1" + clipped, 2, 1, ballVolume},
    {"sqrt(x) - 0.8" + clipped, 2, 1, 4 * 0.64},
    {"1 / x" + clipped, 2, 1, 4},
    {"sphere(1,0,0, 1)" + clipped, 2, 1, ballVolume / 2},
    {"-1" + clipped, 2, 1, 8},
    {"sphere(4e5,5.9e6,0, 1)", 2, 1, ballVolume},
    {"sphere(0,0,0, 1e-6)", 2, 1, 1e-18 * ballVolume}};
  for (const KnownSolid& solid : solids)
  {
    for (const Stage stage : {Stage::Filled, Stage::Refined, Stage::Faired, Stage::Final})
    {
      SCOPED_TRACE(fmt::format("{}, stage {}", solid.text, static_cast<int>(stage)));
      const auto [mesh, measures] = surfaceOf(solid.text, {.quadtreeLevels = 5, .stage = stage});
      expectClosed(Inspection(mesh), solid, stage == Stage::Final ? 0.02 : 0.08);
      EXPECT_TRUE(std::ranges::all_of(measures.normals, [](const Vec3& normal)
                                      { return std::abs(normal.norm() - 1) < 1e-6; }));
      EXPECT_TRUE(
        std::ranges::all_of(measures.deviations, [](double distance) { return distance < 1; }));
      EXPECT_TRUE(std::ranges::all_of(measures.normalDeviations,
                                      [](double degrees) { return degrees <= 180; }));
    }
  }
}

TEST(Triangulate, WallsExactlyOnRaysAreUniform)
{
  const RayGrid grid({-Vec3::Ones(), Vec3::Ones()}, 6, 10);
  const Vec2 low = grid.position(12, 12);
  const Vec2 high = grid.position(52, 52);
  const Vec2 axis = grid.position(32, 32);
  const double radius = 25 * grid.spacing; // Also through the rays at (7, 24) and (15, 20).
  for (const KnownSolid& solid : std::vector<KnownSolid>{
         {fmt::format("box({},{},-0.5, {},{},0.5)", low.x(), low.y(), high.x(), high.y()), 2, 1,
          (high - low).prod()},
         {fmt::format("cylinder({0},{1},-0.5, {0},{1},0.5, {2})", axis.x(), axis.y(), radius), 2, 1,
          pi * radius * radius}})
  {
    SCOPED_TRACE(solid.text);
    expectClosed(Inspection(surfaceOf(solid.text + unitBounds, {.stage = Stage::Filled}).mesh),
                 solid, 0.06);
    const Inspection last(surfaceOf(solid.text + unitBounds).mesh);
    expectClosed(last, solid, 1e-3);
    expectUniform(last);
  }
}

TEST(Triangulate, RandomScenesAreClosed)
{
  for (int seed = 0; seed < caseCount(30); ++seed)
  {
    const std::string solid = RandomSolids(seed).csg(3);
    const TriangleMesh mesh =
      surfaceOf(solid, {.quadtreeLevels = 4 + seed / 2 % 3, .stage = Stage::Filled}).mesh;
    const Inspection found(mesh);
    EXPECT_EQ(found.faults, 0) << solid;
    EXPECT_TRUE(mesh.triangles.empty() || found.volume > 0) << solid;
  }
}

TEST(Triangulate, PointsInGapsNarrowerThanAnEdgeReachTheSurface)
{
  for (const int seed : {72, 85, 193, 259})
  {
    const std::string solid = RandomSolids(seed).csg(3);
    EXPECT_LT(farthestVertex(surfaceOf(solid, {.quadtreeLevels = 4 + seed / 2 % 3}).mesh, solid),
              1e-9)
      << solid;
  }
}

TEST(Triangulate, FinalMeshesAreUniformAndOnTheSurfaceAtAnyRotation)
{
  const std::vector<KnownSolid> solids = {
    {"sphere(0,0,0, 1)", 2, 1, ballVolume},
    {drilledBall, 0, 1, ballVolume * std::pow(1 - 0.16, 1.5)},
    {"torus(0,0,0, 1,0.3)", 0, 1, 2 * pi * pi * 0.09},
    {"box(-1,-0.7,-0.4, 1,0.7,0.4)", 2, 1, 2 * 1.4 * 0.8},
    {"perturb(x^2 + y^2 + z^2 - 1, x^2 + y^2 + (z - 1)^2 - 0.5, 4)", 2, 1, volumeOfBumpyBall()},
    {"x^4 + y^4 + z^4 - 1", 2, 1, 8 * std::pow(std::tgamma(1.25), 3) / std::tgamma(1.75)}};
  for (int seed = 0; seed < caseCount(1); ++seed)
  {
    for (const KnownSolid& solid : solids)
    {
      const std::string text = RandomSolids(seed + 1).turned(solid.text);
      SCOPED_TRACE(text);
      const TriangleMesh mesh = surfaceOf(text, {.quadtreeLevels = 7}).mesh;
      const Inspection found(mesh);
      expectClosed(found, solid, 3e-3);
      expectUniform(found);
      EXPECT_LT(farthestVertex(mesh, text), 1e-9);
    }
  }
}

TEST(Triangulate, ABoxKeepsItsCornersAndEdges)
{
  for (int seed = 0; seed < caseCount(8); ++seed)
  {
    const std::string text = RandomSolids(seed).turned("box(-1,-0.7,-0.4, 1,0.7,0.4)");
    const Inspection found(surfaceOf(text, {.quadtreeLevels = 4 + seed % 3}).mesh);
    // With all points on a convex solid, any corner or edge that is cut off costs volume.
    EXPECT_NEAR(found.volume, 2 * 1.4 * 0.8, 1e-10) << text;
    EXPECT_NEAR(found.area, 2 * (2.8 + 1.6 + 1.12), 1e-9) << text;
  }
}

TEST(Triangulate, TheScaleOfTheFunctionDoesNotMatter)
{
  for (const char* factor : {"1e-9", "1", "1000"})
  {
    const TriangleMesh mesh = surfaceOf(fmt::format("{} * (x^2 + y^2 + z^2 - 1)", factor)).mesh;
    const Inspection found(mesh);
    expectClosed(found, {"", 2, 1, ballVolume}, 1e-3);
    expectUniform(found);
    EXPECT_LT(farthestVertex(mesh, "sphere(0,0,0, 1)"), 1e-12);
  }
}

TEST(Triangulate, EarlyStagesHoldEveryHitAndLeaveTheSilhouetteOpen)
{
  const TriangleMesh hits = surfaceOf("sphere(0,0,0, 1)", {.stage = Stage::Points}).mesh;
  EXPECT_NEAR(static_cast<double>(hits.points.size()), 2 * pi * 32 * 32, 40);
  EXPECT_LT(farthestVertex(hits, "sphere(0,0,0, 1)"), 1e-14);
  const TriangleMesh quads = surfaceOf("sphere(0,0,0, 1)", {.stage = Stage::Quads}).mesh;
  EXPECT_TRUE(quads.points == hits.points);
  EXPECT_GT(quads.triangles.size(), 1.8 * static_cast<double>(hits.points.size()));
  EXPECT_GT(Inspection(quads).faults, 0);
}

TEST(Triangulate, EachWeightClosesTheSurface)
{
  for (const HoleWeight hole : {HoleWeight::Area, HoleWeight::EdgeLength, HoleWeight::Dihedral})
  {
    const TriangulationOptions options = {.stage = Stage::Faired,
                                          .holeWeight = hole,
                                          .fairingWeights = static_cast<FairingWeights>(hole)};
    expectClosed(Inspection(surfaceOf(drilledBall, options).mesh),
                 {"", 0, 1, ballVolume * std::pow(1 - 0.16, 1.5)}, 0.01);
  }
}

TEST(Triangulate, DeviationsAreTheTrueErrors)
{
  const auto [mesh, measures] =
    surfaceOf("5 * (x^2 + y^2 + z^2 - 1)", {.quadtreeLevels = 4, .stage = Stage::Faired});
  const Buffer<Vec3> normals = meshNormals(mesh);
  for (std::size_t point = 0; point < mesh.points.size(); ++point)
  {
    const Vec3& at = mesh.points[point];
    EXPECT_NEAR(measures.deviations[point], std::abs(at.norm() - 1), 1e-9);
    EXPECT_NEAR(std::cos(measures.normalDeviations[point] * pi / 180),
                normals[point].dot(at.normalized()), 1e-9);
  }
  EXPECT_GT(std::ranges::max(measures.deviations), 1e-4);
}

TEST(Triangulate, ACrowdOfBallsHasEveryPointOnTheSurface)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> place(-1, 1);
  std::string crowd = "union(1";
  for (int ball = 0; ball < 40; ++ball)
  {
    const Vec3 at{place(random), place(random), place(random)};
    crowd += fmt::format(", sphere({},{},{}, 0.25)", at.x(), at.y(), at.z());
  }
  const auto [mesh, measures] = surfaceOf(crowd + ")", {.quadtreeLevels = 5});
  EXPECT_EQ(Inspection(mesh).faults, 0);
  EXPECT_LT(farthestVertex(mesh, crowd + ")"), 1e-9);
  EXPECT_LT(std::ranges::max(measures.deviations), 1e-9);
}

TEST(Triangulate, TheTipOfAConeHasNoSlivers)
{
  const Inspection found(surfaceOf("rotate(cone(0,0,0, 0,0,2, 0.5,0), 1,2,3, 33)").mesh);
  expectClosed(found, {"", 2, 1, pi / 6}, 3e-3);
  EXPECT_GT(found.minAngle, 10);
}

TEST(Triangulate, EdgeLengthSetsTheSize)
{
  for (const double length : {0.025, 0.15})
  {
    const Inspection found(
      surfaceOf(drilledBall, {.quadtreeLevels = 5, .edgeLength = length}).mesh);
    EXPECT_NEAR(found.meanEdge / length, 1, 0.1);
    expectUniform(found);
  }
}

TEST(Triangulate, AnyNumberOfThreadsGivesTheSameBytes)
{
  const auto meshOn = [](int threads)
  {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    return tbb::task_arena(threads).execute([] { return surfaceOf(drilledBall).mesh; });
  };
  const TriangleMesh one = meshOn(1);
  const TriangleMesh four = meshOn(4);
  EXPECT_TRUE(one.points == four.points && one.triangles == four.triangles);
}

TEST(Triangulate, WarnsOfWhatIsEmpty)
{
  EXPECT_THAT(warningsOf("material a = 1"), ElementsAre(HasSubstr("holds nothing")));
  EXPECT_THAT(warningsOf("material a = sphere(0,0,0, 1)\nmaterial b = sphere(0,0,0, 0.5)"),
              ElementsAre(HasSubstr("\"b\" is empty")));
}

TEST(Triangulate, RefusesWhatWouldNotFitInMemory)
{
  EXPECT_THAT([] { surfaceOf(drilledBall, {.quadtreeLevels = 18}); },
              refusesWith("Lower QuadtreeLevels"));
  EXPECT_THAT([] { surfaceOf(drilledBall, {.edgeLength = 1e-6}); },
              refusesWith("million triangles"));
  EXPECT_THAT([] { surfaceOf(drilledBall, {.edgeLength = -1}); }, refusesWith("EdgeLength"));
}

TEST(Triangulate, StopsWhenTold)
{
  Progress progress([](double) { return false; });
  EXPECT_THROW(triangulate(parseScene("material a = sphere(0,0,0, 1)", 0), {}, progress), Aborted);
}

} // namespace kerf::surface
