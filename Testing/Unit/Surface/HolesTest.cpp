#include "Surface/Holes.h"
#include "../InputErrors.h"
#include "Inspection.h"

namespace kerf::surface
{
namespace
{

const TriangleMesh& unitBall()
{
  static const TriangleMesh ball = surfaceOf("sphere(0,0,0, 1)").mesh;
  return ball;
}

/// The mesh without the triangles whose centroids are `unwanted`.
TriangleMesh without(TriangleMesh mesh, const std::function<bool(const Vec3&)>& unwanted)
{
  eraseTriangles(mesh.triangles, mesh.isPatch,
                 [&](std::size_t index)
                 {
                   const auto [a, b, c] = mesh.triangles[index];
                   return unwanted((mesh.points[a] + mesh.points[b] + mesh.points[c]) / 3);
                 });
  dropUnusedPoints(mesh);
  return mesh;
}

TriangleMesh filled(TriangleMesh mesh, const HoleOptions& options = {})
{
  Progress progress;
  const HolePatches patches = fillHoles(mesh, options, progress);
  mesh.points.insert(mesh.points.end(), patches.points.begin(), patches.points.end());
  mesh.triangles.insert(mesh.triangles.end(), patches.triangles.begin(), patches.triangles.end());
  return mesh;
}

/// The wall of a prism of height 1 over a ring of `count` points.
TriangleMesh tube(int count, const std::function<double(double)>& radiusAt)
{
  TriangleMesh mesh;
  for (int k = 0; k < count; ++k)
  {
    const double angle = 2 * std::numbers::pi * k / count;
    const Vec3 foot = radiusAt(angle) * Vec3(std::cos(angle), std::sin(angle), 0);
    const int next = 2 * ((k + 1) % count);
    mesh.points.insert(mesh.points.end(), {foot, foot + Vec3::UnitZ()});
    mesh.triangles.push_back({2 * k, next, next + 1});
    mesh.triangles.push_back({2 * k, next + 1, 2 * k + 1});
  }
  mesh.isPatch.resize(mesh.triangles.size());
  return mesh;
}

/// A regular polygon's wall, `radius` from its centre at (x, 0).
TriangleMesh roundTube(int count, double radius, bool facesInward, double x = 0)
{
  TriangleMesh mesh = tube(count, [&](double) { return radius; });
  std::ranges::for_each(mesh.points, [&](Vec3& point) { point.x() += x; });
  std::ranges::for_each(mesh.triangles, [&](MeshTriangle& corners)
                        { std::swap(corners[0], corners[facesInward ? 1 : 0]); });
  return mesh;
}

double polygonArea(int count, double radius)
{
  return count * radius * radius * std::sin(2 * std::numbers::pi / count) / 2;
}

TriangleMesh together(const std::vector<TriangleMesh>& parts)
{
  TriangleMesh all;
  for (const TriangleMesh& part : parts)
  {
    const auto first = static_cast<MeshIndex>(all.points.size());
    all.points.insert(all.points.end(), part.points.begin(), part.points.end());
    for (const auto& [a, b, c] : part.triangles)
    {
      all.triangles.push_back({first + a, first + b, first + c});
    }
  }
  all.isPatch.resize(all.triangles.size());
  return all;
}

/// A band from radius 1 at height 0 to `radius` at `height`.
TriangleMesh band(double radius, double height)
{
  TriangleMesh mesh = roundTube(48, 1, false);
  for (Vec3& point : mesh.points)
  {
    point = point.z() > 0 ? Vec3(radius * point.x(), radius * point.y(), height) : point;
  }
  return mesh;
}

std::vector<std::string> warningsOfFilling(const TriangleMesh& mesh,
                                           const HoleOptions& options = {})
{
  Progress progress;
  fillHoles(mesh, options, progress);
  return progress.warnings();
}

} // namespace

TEST(Holes, AWasherGetsALidOnItsBoreAlone)
{
  const TriangleMesh washer = band(0.5, 0);
  EXPECT_NEAR(Inspection(filled(washer)).area, polygonArea(48, 1), 1e-9);
  EXPECT_THAT(warningsOfFilling(washer),
              testing::ElementsAre(testing::HasSubstr("1 rim(s) stay open")));
  EXPECT_NEAR(Inspection(filled(washer, {.fair = false, .holes = HoleChoice::All})).area,
              2 * polygonArea(48, 1), 1e-9);
}

TEST(Holes, TheWallsOfAPipeAreJoinedByRings)
{
  for (const auto& [count, bore] : {std::pair(5, 0.3), {24, 0.5}, {48, 0.97}, {700, 0.9}})
  {
    const TriangleMesh walls = together({roundTube(48, 1, false), roundTube(count, bore, true)});
    const TriangleMesh pipe = filled(walls, {.fair = false});
    const double ring = polygonArea(48, 1) - polygonArea(count, bore);
    expectClosed(Inspection(pipe), {"", 0, 1, ring}, 1e-9);
    EXPECT_NEAR(Inspection(pipe).area, Inspection(walls).area + 2 * ring, 1e-9);
    EXPECT_EQ(Inspection(filled(walls)).faults, 0);
    EXPECT_THAT(warningsOfFilling(walls), testing::IsEmpty());
  }
}

TEST(Holes, RingsDoNotDependOnWhichWayTheWallsFace)
{
  const TriangleMesh walls = together({roundTube(48, 1, false), roundTube(24, 0.5, false)});
  EXPECT_NEAR(Inspection(filled(walls, {.fair = false})).area - Inspection(walls).area,
              2 * (polygonArea(48, 1) - polygonArea(24, 0.5)), 1e-9);
}

TEST(Holes, ABundleGetsTubeSheetsAndARodInATubeItsOwnLids)
{
  const TriangleMesh walls =
    together({roundTube(64, 1, false), roundTube(16, 0.2, true, -0.6), roundTube(20, 0.3, true),
              roundTube(16, 0.2, true, 0.6), roundTube(8, 0.1, false)});
  const double section =
    polygonArea(64, 1) - 2 * polygonArea(16, 0.2) - polygonArea(20, 0.3) + polygonArea(8, 0.1);
  const Inspection found(filled(walls, {.fair = false}));
  expectClosed(found, {"", -2, 2, section}, 1e-9);
  EXPECT_NEAR(found.area, Inspection(walls).area + 2 * section, 1e-9);
}

TEST(Holes, AShallowFunnelGetsTwoLidsAndNoRing)
{
  const Inspection found(filled(band(0.5, 0.2), {.fair = false}));
  expectClosed(found, {"", 2, 1, polygonArea(48, 1) * 0.2 * 1.75 / 3}, 1e-9);
}

TEST(Holes, AnIslandInAHoleIsJoinedToItsRim)
{
  const TriangleMesh ball =
    filled(without(unitBall(), [](const Vec3& at) { return at.z() > 0.7 && at.z() < 0.9; }));
  expectClosed(Inspection(ball), {"", 2, 1, 4 * std::numbers::pi / 3}, 2e-3);
}

TEST(Holes, APatchThatCrossesTheSurfaceIsReported)
{
  TriangleMesh rod = surfaceOf("cylinder(0,0,0.5, 0,0,1.5, 0.2)", {.quadtreeLevels = 3}).mesh;
  EXPECT_THAT(warningsOfFilling(together({roundTube(24, 1, false), rod}), {.fair = false}),
              testing::ElementsAre(testing::HasSubstr("cross the surface")));
  EXPECT_THAT(warningsOfFilling(roundTube(24, 1, false), {.maxSize = 1}),
              testing::ElementsAre(testing::HasSubstr("2 hole(s) are wider")));
}

/// The weights are those of the patch as it was before fairing.
TEST(Holes, ThePublishedWeightsAreTheLengthsOfEdges)
{
  const TriangleMesh open = without(unitBall(), [](const Vec3& at) { return at.z() > 0.95; });
  const TriangleMesh before = filled(open, {.fair = false});
  const TriangleMesh after = filled(open, {.fairingWeights = FairingWeights::Published});
  const auto umbrellas = [&](std::span<const Vec3> values)
  {
    std::vector<Vec3> sums(values.size(), Vec3::Zero());
    std::vector<double> weights(values.size());
    for (std::size_t edge = 0; edge < 3 * before.triangles.size(); ++edge)
    {
      const MeshIndex a = before.triangles[edge / 3][edge % 3];
      const MeshIndex b = before.triangles[edge / 3][(edge + 1) % 3];
      weights[a] += (before.points[a] - before.points[b]).norm();
      sums[a] += (before.points[a] - before.points[b]).norm() * (values[b] - values[a]);
    }
    std::ranges::transform(sums, weights, sums.begin(),
                           [](const Vec3& sum, double weight) -> Vec3 { return sum / weight; });
    return sums;
  };
  const std::vector<Vec3> twice = umbrellas(umbrellas(after.points));
  ASSERT_GT(twice.size(), open.points.size());
  for (std::size_t point = open.points.size(); point < twice.size(); ++point)
  {
    EXPECT_LT(twice[point].norm(), 1e-12);
  }
}

TEST(Holes, ACapOfASphereComesBack)
{
  for (const double height : {0.95, 0.8, 0.5})
  {
    const TriangleMesh mesh =
      filled(without(unitBall(), [&](const Vec3& at) { return at.z() > height; }));
    const Inspection found(mesh);
    EXPECT_EQ(found.faults, 0);
    EXPECT_NEAR(found.meanEdge / Inspection(unitBall()).meanEdge, 1, 0.1);
    double farthest = 0.0;
    for (const Vec3& point : mesh.points)
    {
      farthest = std::max(farthest, std::abs(point.norm() - 1));
    }
    EXPECT_LT(farthest, 0.02) << "above " << height;
  }
}

TEST(Holes, HolesThatTouchAtVerticesAreClosed)
{
  const TriangleMesh ball = surfaceOf("sphere(0,0,0, 1)", {.quadtreeLevels = 4}).mesh;
  for (int seed = 0; seed < caseCount(30); ++seed)
  {
    std::mt19937 random(seed);
    const TriangleMesh sieve =
      without(ball, [&](const Vec3&) { return random() % 100 < 5U + seed % 25; });
    const Inspection found(filled(sieve, {.weight = static_cast<HoleWeight>(seed % 3)}));
    EXPECT_EQ(found.faults, 0) << "seed " << seed;
    EXPECT_EQ(found.euler, 2) << "seed " << seed;
  }
}

TEST(Holes, ALongFlatRimWithBaysIsFilledWithoutOverlap)
{
  const TriangleMesh wall = tube(4000, [](double angle) { return 1 + 0.4 * std::sin(7 * angle); });
  const double lid = std::numbers::pi * (1 + 0.4 * 0.4 / 2);
  for (const HoleWeight weight : {HoleWeight::Area, HoleWeight::EdgeLength, HoleWeight::Dihedral})
  {
    const Inspection found(filled(wall, {.weight = weight, .refine = false}));
    EXPECT_EQ(found.faults, 0);
    EXPECT_NEAR(found.volume, lid, 1e-4);
    EXPECT_NEAR(found.area, Inspection(wall).area + 2 * found.volume, 1e-9);
  }
}

TEST(Holes, ASeamIsNoHoleEvenIfItsSidesDifferByRounding)
{
  TriangleMesh wall = tube(8, [](double) { return 1; });
  wall.points.insert(wall.points.end(), {Vec3(1, -2e-16, 0), Vec3(1, -2e-16, 1)});
  wall.triangles[14] = {14, 16, 17};
  wall.triangles[15] = {14, 17, 15};
  const TriangleMesh closed = filled(wall, {.refine = false});
  EXPECT_EQ(closed.triangles.size(), 16 + 2 * 6);
  EXPECT_NEAR(Inspection(closed).volume, std::sqrt(8.0), 1e-12);
}

TEST(Holes, LargerHolesThanTheLimitStayOpen)
{
  Progress progress;
  const HolePatches patches =
    fillHoles(without(unitBall(), [](const Vec3& at) { return at.z() > 0.98 || at.z() < -0.5; }),
              {.maxSize = 0.6}, progress);
  ASSERT_FALSE(patches.points.empty());
  EXPECT_TRUE(std::ranges::all_of(patches.points, [](const Vec3& at) { return at.z() > 0.9; }));
}

TEST(Holes, RefusesACoordinateThatIsNotFinite)
{
  TriangleMesh wall = tube(5, [](double) { return 1; });
  wall.points[3].x() = NAN;
  EXPECT_THAT([&] { filled(wall); }, refusesWith("Point 3"));
}

} // namespace kerf::surface
