#include "Polygon/Offset/Offset.h"
#include "DegenerateCases.h"
#include "Geos.h"
#include "Testing/Unit/InputErrors.h"
#include "Workloads.h"

namespace kerf::polygon
{
namespace
{

Polygons offsetOf(const Drawing& drawing, double distance, OffsetStyle style = {},
                  OffsetOptions options = {})
{
  Progress progress;
  options.distance = distance;
  options.style = style;
  options.form = OutputForm::Contours;
  return offset(std::array{drawing.block()}, options, progress);
}

/// The area of the regular polygon that stands for a disc of radius 1.
const double unitDisc = 32 * std::sin(std::numbers::pi / 32);

/// The union of a rectangle beside each edge and a wedge at each corner, one polygon for each.
/// That is the definition of a miter or bevel offset, where no miter is cut off.
Paths piecesBeside(const Paths& rings, double distance, Join join)
{
  Paths pieces;
  for (const Path& ring : rings)
  {
    const auto at = [&](std::size_t k) { return ring[k % ring.size()]; };
    const auto shift = [&](std::size_t k) -> Vec2
    { return -distance * (at(k + 1) - at(k)).unitOrthogonal(); };
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      const Vec2 corner = at(k + 1);
      const Vec2 before = shift(k);
      const Vec2 after = shift(k + 1);
      pieces.push_back({at(k), corner, corner + before, at(k) + before});
      if (distance * (before.x() * after.y() - before.y() * after.x()) > 0)
      {
        const double stretch =
          join == Join::Miter ? 1 + before.dot(after) / before.squaredNorm() : 2;
        pieces.push_back(
          {corner, corner + before, corner + (before + after) / stretch, corner + after});
      }
    }
  }
  return pieces;
}

TEST(Offset, FrameHasItsKnownArea)
{
  const Drawing frame = Drawing::ofLoops({rectangle(0, 0, 10, 8), rectangle(3, 3, 7, 5)});
  for (const auto& [join, corners] :
       {std::pair(Join::Round, unitDisc), {Join::Miter, 4.0}, {Join::Bevel, 2.0}})
  {
    EXPECT_NEAR(areaOf(offsetOf(frame, 0.5, {join})), 98 + corners / 4 - 3, 1e-12);
    EXPECT_NEAR(areaOf(offsetOf(frame, 2, {join})), 152 + 4 * corners, 1e-12);
    EXPECT_NEAR(areaOf(offsetOf(frame, -1, {join})), 48 - 20 - corners, 1e-12);
    EXPECT_EQ(offsetOf(frame, -4, {join}).cellCount(), 0U);
    EXPECT_EQ(areaOf(offsetOf(frame, 0, {join})), 72);
  }
  EXPECT_EQ(offsetOf(frame, 0.5, {Join::Miter}).points.size(), 8U);
}

TEST(Offset, SpeckGrowsIntoADisc)
{
  EXPECT_NEAR(areaOf(offsetOf(Drawing::ofFaces({rectangle(0, 0, 1e-20, 1e-20)}), 1)), unitDisc,
              1e-12);
}

TEST(Offset, MiterIsCutOffAtItsLimit)
{
  const Polygons cut = offsetOf(Drawing::ofFaces({{{0, 0}, {-100, 1}, {-100, -1}}}), 1,
                                {.join = Join::Miter, .miterLimit = 3});
  EXPECT_NEAR(std::ranges::max(cut.points, {}, [](const Vec3& p) { return p.x(); }).x(), 3, 1e-12);
}

TEST(Offset, RoundShapeDoesNotTurnInsideOut)
{
  const Drawing disc = Drawing::ofFaces(discs(1, 1));
  for (const Join join : {Join::Round, Join::Miter, Join::Bevel})
  {
    EXPECT_GT(areaOf(offsetOf(disc, -0.99, {join})), 0);
    EXPECT_EQ(offsetOf(disc, -0.995, {join}).cellCount(), 0U);
  }
}

TEST(Offset, OpenLinesAreWidened)
{
  const Drawing bent = Drawing::ofLines({{{0, 0}, {4, 0}}, {{4, 3}, {4, 0}}});
  EXPECT_NEAR(areaOf(offsetOf(bent, 1)), 13 + 1.25 * unitDisc, 1e-12);
  EXPECT_NEAR(areaOf(offsetOf(bent, 1, {Join::Miter})), 18, 1e-12);
  EXPECT_NEAR(areaOf(offsetOf(bent, 1, {Join::Bevel})), 13.5, 1e-12);
  EXPECT_NEAR(areaOf(offsetOf(bent, 1, {Join::Round, LineEnd::Flat})), 13 + unitDisc / 4, 1e-12);
  const Drawing loop = Drawing::ofLoops({rectangle(0, 0, 4, 4)});
  EXPECT_NEAR(areaOf(offsetOf(loop, 1, {Join::Miter}, {.inputIsLines = true})), 32, 1e-12);
  const Drawing dot = Drawing::ofLines({{{2, 2}, {2, 2}}});
  EXPECT_NEAR(areaOf(offsetOf(dot, 1, {}, {.inputIsLines = true})), unitDisc, 1e-12);

  Progress progress;
  EXPECT_EQ(offset(std::array{bent.block()}, {.distance = -1}, progress).cellCount(), 0U);
  EXPECT_THAT(progress.warnings(), testing::ElementsAre(testing::HasSubstr("are left out")));
}

TEST(Offset, DistancesAreTrueInATiltedPlane)
{
  const Eigen::AngleAxisd tilt(0.8, Vec3(1, 2, 0.5).normalized());
  const Paths rings = {coast(300, 1, 3)};
  Drawing tilted = Drawing::ofFaces(rings);
  std::ranges::for_each(tilted.points, [&](Vec3& point) { point = tilt * point; });
  for (const double distance : {-0.2, 0.2})
  {
    for (const Join join : {Join::Round, Join::Miter})
    {
      Polygons result = offsetOf(tilted, distance, {join});
      std::ranges::for_each(result.points, [&](Vec3& point) { point = tilt.inverse() * point; });
      EXPECT_NEAR(std::abs(areaOf(result)),
                  areaOf(offsetOf(Drawing::ofFaces(rings), distance, {join})), 1e-10);
    }
  }
}

TEST(Offset, FeaturesStayApartIfAsked)
{
  const Drawing pair = Drawing::ofFaces({rectangle(0, 0, 4, 4), rectangle(4, 0, 8, 4)});
  EXPECT_EQ(areaOf(offsetOf(pair, -1)), 12);
  const Polygons apart = offsetOf(pair, -1, {}, {.keepFeatures = true});
  EXPECT_EQ(areaOf(apart), 8);
  EXPECT_THAT(std::span(apart.featureIds.data(), apart.cellCount()), testing::ElementsAre(0, 1));
}

TEST(Offset, DegeneratePolygonsGiveValidOffsets)
{
  for (int seed = 0; seed < caseCount(1000); ++seed)
  {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    auto [rings, more] = degeneratePair(random);
    rings.insert(rings.end(), more.begin(), more.end());
    const Drawing drawing = Drawing::ofLoops(rings);
    const double size = std::array{1e-15, 1e-9, 0.05, 0.25, 0.5, 1.0, 3.0}[random() % 7];
    const double area = areaOf(offsetOf(drawing, 0));
    for (const double distance : {-size, size})
    {
      const Polygons result = offsetOf(drawing, distance, {static_cast<Join>(seed % 3)});
      ASSERT_EQ(verdictOn(result), valid);
      ASSERT_GE((areaOf(result) - area) * (distance > 0 ? 1 : -1), -1e-12);
    }
  }
}

TEST(Offset, RoundOffsetHoldsThePointsWithinItsDistance)
{
  for (int seed = 0; seed < 300; ++seed)
  {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> between(-1, 1);
    const bool areLines = seed % 3 == 0;
    Paths rings = seed % 2 == 0 ? latticeRings(random, 7) : Paths{coast(60, seed, 4)};
    const double distance = (areLines ? 2 : 1) * std::pow(between(random), areLines ? 2 : 3);
    const Drawing input = areLines ? Drawing::ofLines({rings[0]}) : Drawing::ofLoops(rings);
    const Polygons region = offsetOf(input, 0);
    const Polygons result = offsetOf(input, distance, {}, {.inputIsLines = areLines});
    const GeosGeometry before =
      areLines ? toGeosLine(rings[0]) : toGeos(pathsOf(region), region.isHole);
    const GeosGeometry edge(areLines ? GEOSGeom_clone_r(geos(), before.get())
                                     : GEOSBoundary_r(geos(), before.get()));
    const GeosGeometry after = toGeos(pathsOf(result), result.isHole);
    for (int probe = 0; probe < 100 && (areLines || region.cellCount() > 0); ++probe)
    {
      const Vec2 at =
        rings[0][probe % rings[0].size()] + 2 * distance * Vec2{between(random), between(random)};
      const GeosGeometry point(GEOSGeom_createPointFromXY_r(geos(), at.x(), at.y()));
      double away = 0;
      GEOSDistance_r(geos(), point.get(), edge.get(), &away);
      away *= GEOSContains_r(geos(), before.get(), point.get()) == 1 ? -1 : 1;
      if (std::abs(away - distance) > 0.002 * std::abs(distance) + 1e-13)
      {
        ASSERT_EQ(GEOSContains_r(geos(), after.get(), point.get()) == 1, away < distance);
      }
    }
  }
}

TEST(Offset, TangledCurvesGiveTheUnionOfTheirPieces)
{
  const Paths rings = {coast(600, 3, 1)};
  const Drawing shape = Drawing::ofFaces(rings);
  for (const Join join : {Join::Miter, Join::Bevel})
  {
    for (const double distance : {-0.3, -0.01, 0.01, 0.3})
    {
      const Polygons result = offsetOf(shape, distance, {.join = join, .miterLimit = 1000});
      const Polygons defined =
        combined(shape, Drawing::ofFaces(piecesBeside(rings, distance, join)),
                 {distance > 0 ? Operation::Union : Operation::Difference});
      EXPECT_EQ(verdictOn(result), valid);
      EXPECT_NEAR(areaOf(result), areaOf(defined), 1e-11);
      for (const Path& contour : pathsOf(result))
      {
        EXPECT_GT(std::abs(areaOf({contour})), 1e-13) << "Rounding has left a sliver.";
      }
    }
  }
}

TEST(Offset, DeepHeapsMergeIntoOneShape)
{
  Paths field = fieldOfSquares(40, 0);
  EXPECT_NEAR(areaOf(offsetOf(Drawing::ofFaces(field), 10, {Join::Miter})), 59.75 * 59.75, 1e-9);
  field.push_back(rectangle(-30, -30, 70, 70));
  EXPECT_NEAR(areaOf(offsetOf(Drawing::ofLoops(field), -10, {Join::Miter})),
              80 * 80 - 59.75 * 59.75, 1e-9);
}

TEST(Offset, BadOptionsAreNamed)
{
  const auto attempt = [](double distance, OffsetStyle style = {})
  { return [=] { offsetOf(Drawing::ofFaces({rectangle(0, 0, 1, 1)}), distance, style); }; };
  EXPECT_THAT(attempt(std::nan("")), refusesWith("Distance"));
  EXPECT_THAT(attempt(1, {.miterLimit = 0.5}), refusesWith("MiterLimit"));
  EXPECT_THAT(attempt(1, {.arcSegments = 0}), refusesWith("ArcSegments"));
}

} // namespace
} // namespace kerf::polygon
