#include "../InputErrors.h"
#include "Inspection.h"
#include "Surface/Preview.h"

namespace kerf::surface
{
namespace
{

struct Outcome
{
  TriangleMesh mesh;
  std::vector<std::string> warnings;
};

Outcome outcomeOf(const std::string& solid, const TriangulationOptions& options = {})
{
  Progress progress;
  return {triangulate(parseScene("material a = " + solid, 0), options, progress)[0].mesh,
          progress.warnings()};
}

void expectFlawless(const KnownSolid& solid, const TriangulationOptions& options,
                    double volumeTolerance)
{
  SCOPED_TRACE(solid.text);
  const auto [mesh, warnings] = outcomeOf(solid.text, options);
  expectClosed(Inspection(mesh), solid, volumeTolerance);
  EXPECT_EQ(crossingsOf(mesh), 0);
  EXPECT_EQ(thinAnglesOf(mesh), 0);
  EXPECT_THAT(warnings, testing::IsEmpty());
}

/// Each fits in the unit bounds however it is turned.
std::vector<KnownSolid> thinSolids(double wall)
{
  using std::numbers::pi;
  std::string fins = "box(-0.5,-0.5,-0.5, 0.5,0.5,-0.3)";
  for (const double x : {-0.4, -0.17, 0.09, 0.33})
  {
    fins += fmt::format(", box({},-0.4,-0.4, {},0.4,0.5)", x, x + wall);
  }
  return {
    {fmt::format("difference(cylinder(0,0,-0.7, 0,0,0.7, 0.6), cylinder(0,0,-1, 0,0,1, {}))",
                 0.6 - wall),
     0, 1, 1.4 * pi * wall * (1.2 - wall)},
    {fmt::format("shell(sphere(0,0,0, 0.8), {})", wall), 4, 2,
     4 * pi * wall * (0.64 + wall * wall / 12)},
    {fmt::format("difference(box(-0.5,-0.5,-0.5, 0.5,0.5,0.5), box(-{0},-{0},-{0}, {0},{0},1))",
                 0.5 - wall),
     2, 1, 1 - std::pow(1 - 2 * wall, 2) * (1 - wall)},
    {"union(" + fins + ")", 2, 1, 0.2 + 4 * wall * 0.64}};
}

/// The distance to the surface at the centroids and the middles of edges, for a true distance.
double deviationOf(const TriangleMesh& mesh, const std::string& solid)
{
  TriangleMesh samples;
  for (const auto& [a, b, c] : mesh.triangles)
  {
    const std::span<const Vec3> at = mesh.points;
    samples.points.insert(samples.points.end(), {(at[a] + at[b] + at[c]) / 3, (at[a] + at[b]) / 2,
                                                 (at[b] + at[c]) / 2, (at[c] + at[a]) / 2});
  }
  return farthestVertex(samples, solid);
}

} // namespace

TEST(Final, ThinWallsKeepTheirShapeWhicheverWayTheyLie)
{
  constexpr double spacing = 2.0 / 32;
  for (int seed = 0; seed < caseCount(5); ++seed)
  {
    for (KnownSolid solid :
         thinSolids(spacing * std::array{0.25, 0.25, 0.25, 0.25, 0.6, 1.1}[seed % 6]))
    {
      solid.text = seed < 3 ? fmt::format("rotate({}, {}, 90)", solid.text,
                                          std::array{"1,0,0", "0,1,0", "0,0,1"}[seed])
                            : RandomSolids(2 * seed + 1).turned(solid.text);
      solid.text += unitBounds;
      expectFlawless(solid, {.quadtreeLevels = 5}, 0.02);
    }
  }
}

TEST(Final, TheRaysAreRefinedAtThinUprightWalls)
{
  for (const double wall : {0.25, 0.7, 1.2})
  {
    for (const KnownSolid& solid : thinSolids(wall * 2 / 32))
    {
      SCOPED_TRACE(solid.text);
      const auto [mesh, warnings] = outcomeOf("rotate(" + solid.text + ", 0,0,1, 25)" + unitBounds,
                                              {.quadtreeLevels = 5, .stage = Stage::Filled});
      expectClosed(Inspection(mesh), solid, 0.15);
      EXPECT_THAT(warnings, testing::IsEmpty());
    }
  }
}

TEST(Final, WhatIsTooThinIsReported)
{
  EXPECT_THAT(
    outcomeOf("union(sphere(0,0,0, 1), cylinder(0,0,0, 2,1,0, 1e-5))", {.quadtreeLevels = 4})
      .warnings,
    testing::Contains(testing::HasSubstr("too thin to follow")));
  EXPECT_THAT(
    outcomeOf(thinSolids(0.002)[3].text, {.quadtreeLevels = 4, .stage = Stage::Filled}).warnings,
    testing::Contains(testing::HasSubstr("too thin for the rays")));
}

/// Where a solid narrows to a point, a thin triangle may be left. Then there is a warning.
TEST(Final, RandomScenesAreSound)
{
  int withThinAngles = 0;
  for (int seed = 0; seed < caseCount(30); ++seed)
  {
    const std::string solid = RandomSolids(seed).csg(3);
    SCOPED_TRACE(fmt::format("seed {}: {}", seed, solid));
    const auto [mesh, warnings] = outcomeOf(solid, {.quadtreeLevels = 4 + seed / 2 % 3});
    const Inspection found(mesh);
    EXPECT_EQ(found.faults, 0);
    EXPECT_TRUE(mesh.triangles.empty() || found.volume > 0);
    EXPECT_LT(farthestVertex(mesh, solid), 1e-9);
    EXPECT_EQ(crossingsOf(mesh), 0);
    if (const int thin = thinAnglesOf(mesh); thin > 0)
    {
      fmt::print("Seed {} has {} thin angle(s).\n", seed, thin);
      EXPECT_THAT(warnings, testing::Contains(testing::HasSubstr("under 10 degrees")));
      ++withThinAngles;
    }
  }
  EXPECT_LE(withThinAngles, caseCount(30) / 200);
}

TEST(Final, AStaircaseKeepsEveryPost)
{
  std::string parts = "box(0,0,-0.1, 0.3,2,0.1)";
  for (int step = 0; step < 4; ++step)
  {
    parts +=
      fmt::format(", translate(union(box(0,0,0, 0.34,2,0.2), box(0,0.05,1.05, 0.33,0.15,1.26),"
                  "cylinder(0.15,0.1,0.1, 0.15,0.1,1.1, 0.03)), {},0,{})",
                  0.3 * step, 0.18 * step);
  }
  // Steps and handrail each overlap their neighbours, so four posts close three loops.
  const double volume =
    0.06 + 4 * (0.136 + 0.00693 + 0.85 * 0.0009 * std::numbers::pi) - 3 * (0.0016 + 0.00009);
  expectFlawless({"union(" + parts + ")", -4, 1, volume}, {.quadtreeLevels = 4}, 1e-3);
}

TEST(Final, FacesThatCoincideLeaveNoWallAndNoSkin)
{
  using std::numbers::pi;
  for (const KnownSolid& solid : std::vector<KnownSolid>{
         {"union(box(0,0,0, 0.1 + 0.2,1,1), box(0.3,0,0, 1,1,1))", 2, 1, 1},
         {"difference(box(0,0,0, 1,1,1), scale(box(1,1,0, 3,3,3), 1/3))", 2, 1, 5.0 / 9},
         {"union(box(0,0,0, 1,1,1), box(1,1,0, 2,2,1))", 4, 2, 2},
         {"union(cylinder(0,0,0, 0,0,1, 0.5), cone(0,0,1, 0,0,2, 0.5,0))", 2, 1, pi / 3},
         {"union(cylinder(0,0,0, 0,0,1, 0.5), sphere(0,0,1, 0.5))", 2, 1, pi / 3},
         {"difference(sphere(0,0,0, 1), intersection(x^2 + y^2 + z^2 - 1, z))", 2, 1, 2 * pi / 3}})
  {
    expectFlawless(solid, {.quadtreeLevels = 5}, 0.01);
  }
}

TEST(Final, FacesThatAreTangentLeaveNoFlaw)
{
  using std::numbers::pi;
  const std::string rod = "cylinder(0,0,-1, 0,0,1, 0.5)";
  const std::vector<std::pair<std::string, double>> volumes = {
    {"difference(" + rod + ", sphere(0,0,0, 0.5))", pi / 3},
    {"difference(" + rod + ", cylinder(-1,0,0, 1,0,0, 0.5))", pi / 2 - 2.0 / 3},
    {"difference(box(-1,-1,0, 1,1,1), torus(0,0,0.25, 0.5,0.25))", 4 - pi * pi / 16},
    {"difference(box(-1,-1,0, 1,1,1), cylinder(0.5,0,-1, 0.5,0,2, 0.5))", 4 - pi / 4}};
  for (const auto& [solid, volume] : volumes)
  {
    SCOPED_TRACE(solid);
    const TriangleMesh mesh = outcomeOf(solid, {.quadtreeLevels = 5}).mesh;
    const Inspection found(mesh);
    EXPECT_EQ(found.faults, 0);
    EXPECT_NEAR(found.volume / volume, 1, 0.01);
    EXPECT_EQ(crossingsOf(mesh), 0);
    EXPECT_EQ(thinAnglesOf(mesh), 0);
    EXPECT_LT(farthestVertex(mesh, solid), 1e-9);
  }
}

TEST(Final, CreasesComeFromAnyExpression)
{
  const std::string clipped = unitBounds;
  for (const KnownSolid& solid : std::vector<KnownSolid>{
         {"abs(x) + abs(y) + abs(z) - 1", 2, 1, 4.0 / 3},
         {"morph(box(-1,-1,-1, 1,1,1), box(-1,-1,-1, 1,1,1) - 1, 0.5)", 2, 1, 27},
         {"z - floor(2 * x) / 4" + clipped, 2, 1, 3.5},
         {"abs(mod(x, 0.5) - 0.25) - 0.01" + clipped, 8, 4, 0.32},
         {"extrude(polygon(0,0, 2,0, 2,1, 1,1, 1,2, 0,2), 0,1)", 2, 1, 3},
         {"intersection(repeat(box(0.4,0.4,0, 0.7,0.6,1), 0.5,1,0), box(-0.2,0,0, 1.8,2,1))", 16, 8,
          0.48}})
  {
    expectFlawless(solid, {.quadtreeLevels = 4}, 1e-9);
  }
}

TEST(Final, MaxDeviationIsKeptWithFewTriangles)
{
  const std::string plate =
    "difference(box(-1,-1,0, 1,1,0.1), repeat(cylinder(0.5,0.5,-1, 0.5,0.5,1, 0.04), 1,1,0))";
  constexpr double deviation = 5e-4;
  const auto [mesh, warnings] = outcomeOf(plate, {.maxDeviation = deviation});
  expectClosed(Inspection(mesh), {plate, -6, 1, 0.4 - 0.4 * std::numbers::pi * 0.0016}, 1e-3);
  EXPECT_THAT(warnings, testing::IsEmpty());
  EXPECT_LE(deviationOf(mesh, plate), deviation);
  // No chord of a hole may be longer, and a uniform mesh has that length everywhere.
  const double chord = std::sqrt(8 * 0.04 * deviation);
  EXPECT_LT(static_cast<double>(mesh.triangles.size()),
            Inspection(mesh).area / (std::sqrt(3) / 4 * chord * chord) / 5);
  for (const char* solid :
       {"torus(0,0,0, 1,0.2)", "difference(sphere(0,0,0, 1), cylinder(0,0,-2, 0,0,2, 0.1))"})
  {
    EXPECT_LE(deviationOf(surfaceOf(solid, {.maxDeviation = 2e-4}).mesh, solid), 2e-4) << solid;
  }
  EXPECT_THAT([&] { surfaceOf(plate, {.maxDeviation = -1}); }, refusesWith("MaxDeviation"));
  EXPECT_THAT([] { surfaceOf("sphere(0,0,0, 1)", {.quadtreeLevels = 9, .maxDeviation = 1e-14}); },
              refusesWith("Raise MaxDeviation"));
}

TEST(Final, APreviewIsSharpIfThatIsCheapAndElseCoarse)
{
  Progress progress;
  const auto previewOfSolid = [&](const std::string& solid)
  { return Inspection(previewOf(parseScene("material a = " + solid, 0), progress)[0].mesh); };
  EXPECT_NEAR(previewOfSolid("box(0,0,0, 1,2,3)").volume, 6, 1e-12);
  const Inspection foam =
    previewOfSolid(std::string("sin(40*x) * cos(40*y) + sin(40*z)") + unitBounds);
  EXPECT_EQ(foam.faults, 0);
  EXPECT_GT(foam.meanEdge, 1.0 / 32);
}

TEST(Crossings, TrianglesThatOnlyTouchDoNotCross)
{
  const auto withSecond = [](const Vec3& a, const Vec3& b, const Vec3& c) {
    return crossingsOf({{{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, a, b, c}, {{0, 1, 2}, {3, 4, 5}}, {}});
  };
  EXPECT_EQ(withSecond({0.5, 0.5, -1}, {0.5, 0.5, 1}, {5, 5, 1}), 2);
  EXPECT_EQ(withSecond({0.5, 0.5, 0}, {0.5, 0.5, 1}, {5, 5, 1}), 0);
  EXPECT_EQ(withSecond({1.5, 1.5, -1}, {1.5, 1.5, 1}, {5, 5, 1}), 0);
  EXPECT_EQ(crossingsOf({{{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0.5, 0.5, -1}, {0.5, 0.5, 1}},
                         {{0, 1, 2}, {0, 3, 4}},
                         {}}),
            2);
}

} // namespace kerf::surface
