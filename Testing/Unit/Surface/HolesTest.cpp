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

} // namespace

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
