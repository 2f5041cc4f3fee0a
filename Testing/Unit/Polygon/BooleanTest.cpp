#include "Core/Error.h"
#include "Geos.h"
#include "Polygon/Burial.h"
#include "Polygon/Region.h"
#include "Workloads.h"

#include <gmock/gmock.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace kerf::polygon
{
namespace
{

using testing::ElementsAre;
using testing::UnorderedElementsAre;

Polygons contoursOf(const Paths& a, const Paths& b, Operation operation = Operation::Union,
                    FillRule rule = FillRule::Auto)
{
  Polygons result =
    combined(Drawing::ofFaces(a), Drawing::ofFaces(b), {operation, rule, OutputForm::Contours});
  EXPECT_EQ(verdictOn(result), valid);
  return result;
}

/// For each polygon, the area of its shell and then those of its holes.
std::vector<std::vector<double>> ringAreas(const Polygons& contours)
{
  std::vector<std::vector<double>> areas;
  const Paths rings = pathsOf(contours);
  for (std::size_t ring = 0; ring < rings.size(); ++ring)
  {
    areas.resize(contours.polygonIds[ring] + 1);
    areas.back().push_back(areaOf(Paths{rings[ring]}));
  }
  return areas;
}

Path reversed(Path path)
{
  std::ranges::reverse(path);
  return path;
}

} // namespace

TEST(Boolean, NeighboursWithAVertexJustOffTheirCommonEdge)
{
  for (const double offset : {1e-14, -1e-14})
  {
    const Paths lower = {{{0, 0}, {10, 0}, {10, 3}}};
    const Paths upper = {{{0, 0}, {5, 1.5 + offset}, {10, 3}, {0, 3}}};
    EXPECT_NEAR(areaOf(contoursOf(lower, upper, Operation::Intersection)), 0, 1e-13);
    EXPECT_NEAR(areaOf(contoursOf(lower, upper)), 30, 1e-13);
  }
}

TEST(Boolean, TouchingRectanglesEncloseAHole)
{
  const Polygons frame = contoursOf({rectangle(0, 0, 3, 1), rectangle(0, 2, 3, 3)},
                                    {rectangle(0, 1, 1, 2), rectangle(2, 1, 3, 2)});
  EXPECT_THAT(ringAreas(frame), ElementsAre(ElementsAre(9, -1)));
}

TEST(Boolean, TrianglesThatShareAVertexStayTwo)
{
  const Polygons both = contoursOf({{{0, 0}, {2, 1}, {0, 2}}}, {{{2, 1}, {5, 0}, {5, 2}}});
  EXPECT_THAT(ringAreas(both), UnorderedElementsAre(ElementsAre(2), ElementsAre(3)));
}

TEST(Boolean, TheIslandBetweenTouchingHolesIsItsOwnPolygon)
{
  const Paths holes = {{{1, 1}, {3, 1}, {3, 2}, {2, 2}, {2, 3}, {1, 3}},
                       {{4, 4}, {2, 4}, {2, 3}, {3, 3}, {3, 2}, {4, 2}}};
  EXPECT_THAT(ringAreas(contoursOf({rectangle(0, 0, 5, 5)}, holes, Operation::Difference)),
              UnorderedElementsAre(ElementsAre(25, -7), ElementsAre(1)));
}

TEST(Boolean, AHoleThatTouchesItsShellIsARingOfItsOwn)
{
  const Polygons notched =
    contoursOf({rectangle(0, 0, 4, 4)}, {{{2, 0}, {3, 2}, {1, 2}}}, Operation::Difference);
  EXPECT_THAT(ringAreas(notched), ElementsAre(ElementsAre(16, -2)));
}

TEST(Boolean, EachHoleGoesToTheFrameAroundIt)
{
  const auto frames =
    ringAreas(contoursOf(nestedSquares(200, 0), {}, Operation::Union, FillRule::NonZero));
  ASSERT_EQ(frames.size(), 100);
  for (const std::vector<double>& frame : frames)
  {
    EXPECT_THAT(frame, ElementsAre(testing::Gt(0), -std::pow(std::sqrt(frame[0]) - 2, 2)));
  }
}

TEST(Boolean, HolesAboveOtherHolesAndOtherShellsFindTheirOwn)
{
  for (const int count : {3, 100}) // So many are left to a sweep.
  {
    Paths strips;
    Paths holes;
    for (int strip = 0; strip < count; ++strip)
    {
      strips.push_back(rectangle(0, 6 * strip, 50, 6 * strip + 5));
      for (int x = 1; x < 48; x += 3)
      {
        holes.push_back(rectangle(x, 6 * strip + 1, x + 2, 6 * strip + 2));
        holes.push_back(rectangle(x + 1, 6 * strip + 3, x + 2, 6 * strip + 4));
      }
    }
    const auto polygons = ringAreas(contoursOf(strips, holes, Operation::Difference));
    EXPECT_THAT(polygons,
                testing::AllOf(testing::SizeIs(count), testing::Each(testing::SizeIs(33))));
  }
}

TEST(Boolean, AutoUnitesFacesWhateverTheirDirection)
{
  const Path bowTie = {{0, 0}, {4, 2}, {4, 0}, {0, 2}};
  EXPECT_EQ(areaOf(contoursOf({rectangle(0, 0, 2, 2), reversed(rectangle(1, 0, 3, 2))}, {})), 6);
  EXPECT_EQ(areaOf(contoursOf({bowTie, rectangle(0, 0, 4, 2)}, {})), 8);
  EXPECT_EQ(areaOf(contoursOf({bowTie, reversed(bowTie)}, {})), 4);
}

TEST(Boolean, AnySizeOfUnitGivesTheSameShape)
{
  for (const double unit : {0x1p-1000, 0x1p-30, 0x1p990})
  {
    const Polygons result = combined(Drawing::ofFaces({rectangle(0, 0, 2 * unit, 2 * unit)}),
                                     Drawing::ofFaces({rectangle(unit, unit, 3 * unit, 3 * unit)}),
                                     {Operation::Intersection, {}, OutputForm::Contours});
    EXPECT_THAT(pathsOf(result), ElementsAre(testing::UnorderedElementsAreArray(
                                   rectangle(unit, unit, 2 * unit, 2 * unit))));
  }
}

TEST(Boolean, AnUprightPlaneKeepsItsCoordinates)
{
  Drawing wall = Drawing::ofFaces({rectangle(1.1, 1.2, 1.3, 1.7)});
  for (Vec3& point : wall.points)
  {
    point = {point.x(), 0.1, point.y()};
  }
  const Polygons result = combined(wall, Drawing::ofFaces({}), {});
  EXPECT_THAT(std::vector(result.points.begin(), result.points.end()),
              testing::UnorderedElementsAreArray(wall.points));
}

TEST(Boolean, LooseSegmentsChainInAnyOrderAcrossNoise)
{
  const Paths sides = {{{2, 2}, {0, 2}}, {{0, 0}, {2, 0}}, {{2, 2}, {2, 1e-9}}, {{0, 2}, {0, 0}}};
  const Drawing none = Drawing::ofFaces({});
  EXPECT_NEAR(areaOf(combined(Drawing::ofLines(sides), none, {.fillRule = FillRule::Positive})), 4,
              1e-8);
  EXPECT_THROW(combined(Drawing::ofLines({sides.begin(), sides.end() - 1}), none, {}), InputError);
}

TEST(Boolean, LargeInputsAgreeWithGeos)
{
  const Paths a = {coast(20000, 1, 3)};
  const Paths b = {coast(20000, 2, 3)};
  const GeosGeometry both(GEOSIntersection_r(geos(), toGeos(a).get(), toGeos(b).get()));
  EXPECT_NEAR(areaOf(contoursOf(a, b, Operation::Intersection)), areaOf(both), 1e-11);
  for (const double depth : {2, 6, 20})
  {
    const Paths heap = discs(1500, depth);
    const GeosGeometry all(GEOSUnaryUnion_r(geos(), toGeos(heap).get()));
    EXPECT_NEAR(areaOf(contoursOf(heap, {})), areaOf(all), 1e-9);
  }
}

TEST(Boolean, AnyNumberOfThreadsGivesTheSameBytes)
{
  const auto resultOn = [](int threads)
  {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    return tbb::task_arena(threads).execute(
      [] { return pathsOf(combined(Drawing::ofFaces(discs(3000, 2)), Drawing::ofFaces({}), {})); });
  };
  EXPECT_TRUE(resultOn(1) == resultOn(4));
}

TEST(Features, EachIsCutAsIfItWereAlone)
{
  const Paths parcels = discs(300, 2);
  const Drawing clip = Drawing::ofFaces({spiral(4000, {10, 10})});
  for (const Operation operation : {Operation::Intersection, Operation::Difference})
  {
    const Polygons cut =
      combined(Drawing::ofFaces(parcels), clip, {.operation = operation, .keepFeatures = true});
    const Paths triangles = pathsOf(cut);
    std::vector<double> areas(parcels.size());
    for (std::size_t cell = 0; cell < triangles.size(); ++cell)
    {
      areas[cut.featureIds[cell]] += areaOf(Paths{triangles[cell]});
    }
    for (std::size_t k = 0; k < parcels.size(); ++k)
    {
      EXPECT_NEAR(areas[k], areaOf(combined(Drawing::ofFaces({parcels[k]}), clip, {operation})),
                  1e-12);
    }
  }
}

TEST(Burial, LeavesTheAreaOfTheUnionToTheLastBit)
{
  const auto twiceTheArea = [](const Rings& rings)
  {
    Progress progress;
    const Boundary boundary = findBoundary(rings, {}, {}, progress);
    Wide sum = 0;
    for (const auto [from, to] : boundary.edges)
    {
      sum += cross(boundary.vertices[from], boundary.vertices[to]);
    }
    return sum;
  };
  for (unsigned seed = 0; seed < 20; ++seed)
  {
    std::mt19937 random(seed);
    const auto coordinate = [&](unsigned range)
    { return static_cast<std::int64_t>(random() % range) << 40; };
    Rings heap;
    while (heap.size() < 600)
    {
      const Point a = {coordinate(24), coordinate(24)};
      const Point b = {a.x + coordinate(12), a.y + coordinate(3)};
      const Point c = {a.x + coordinate(3), a.y + coordinate(12)};
      heap.add(turn(a, b, c) > 0 ? std::array{a, b, c} : std::array{a, c, b});
    }
    Rings thinned = heap;
    replaceBuriedRings(thinned);
    EXPECT_LT(thinned.size(), heap.size());
    EXPECT_TRUE(twiceTheArea(thinned) == twiceTheArea(heap)) << "seed " << seed;
  }
}

} // namespace kerf::polygon
