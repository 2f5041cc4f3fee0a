#include "Polygon/LineClipping.h"
#include "DegenerateCases.h"
#include "Geos.h"
#include "Workloads.h"

#include <gmock/gmock.h>

namespace kerf::polygon
{
namespace
{

Paths clipped(const Paths& lines, const Paths& clip, bool keepInside)
{
  Progress progress;
  const ClippedLines result =
    clipLines(std::array{Drawing::ofLines(lines).block()},
              std::array{Drawing::ofLoops(clip).block()}, keepInside, FillRule::Auto, progress);
  Paths parts(result.featureIds.size());
  for (std::size_t part = 0; part < parts.size(); ++part)
  {
    for (Id k = result.offsets[part]; k < result.offsets[part + 1]; ++k)
    {
      parts[part].push_back(result.points[result.connectivity[k]].head<2>());
    }
  }
  return parts;
}

double lengthOf(const Paths& lines)
{
  double sum = 0;
  for (const Path& line : lines)
  {
    sum += lengthOf(toGeosLine(line));
  }
  return sum;
}

/// GEOS merges the parts of a line that overlap, so it is given one segment at a time.
void expectLengthsOfGeos(const Path& line, const Paths& clip)
{
  const Polygons region =
    combined(Drawing::ofLoops(clip), Drawing::ofLoops({}), {.form = OutputForm::Contours});
  const GeosGeometry shape = toGeos(pathsOf(region), region.isHole);
  double inside = 0;
  for (std::size_t k = 1; k < line.size(); ++k)
  {
    inside += lengthOf(GeosGeometry(
      GEOSIntersection_r(geos(), toGeosLine({line[k - 1], line[k]}).get(), shape.get())));
  }
  EXPECT_NEAR(lengthOf(clipped({line}, clip, true)), inside, 1e-11);
  EXPECT_NEAR(lengthOf(clipped({line}, clip, false)), lengthOf(Paths{line}) - inside, 1e-11);
}

TEST(LineClipping, PartsKeepTheirOrderAndDirection)
{
  const Paths frame = {rectangle(0, 0, 4, 4), rectangle(1, 1, 2, 3)};
  const Paths line = {{{5, 2}, {3, 2}, {-1, 2}}};
  EXPECT_EQ(clipped(line, frame, true), (Paths{{{4, 2}, {3, 2}, {2, 2}}, {{1, 2}, {0, 2}}}));
  EXPECT_EQ(clipped(line, frame, false),
            (Paths{{{5, 2}, {4, 2}}, {{2, 2}, {1, 2}}, {{0, 2}, {-1, 2}}}));
}

TEST(LineClipping, EdgesAreInsideAndTouchesCutNothing)
{
  const Paths square = {rectangle(0, 0, 4, 4)};
  for (const double y : {0.0, 4.0})
  {
    EXPECT_EQ(clipped({{{-1, y}, {5, y}}}, square, true), (Paths{{{0, y}, {4, y}}}));
    const Paths touching = {{{-1, y + (y - 2) / -2}, {1, y + (y - 2) / 2}}};
    EXPECT_EQ(clipped(touching, square, true), Paths());
    EXPECT_EQ(clipped(touching, square, false), touching);
  }
  // These points are on the edge as doubles, but not once they are on the lattice.
  const Paths along = {{{0.1, 0.2}, {0.3, 0.6}, {0.7, 1.4}}};
  EXPECT_EQ(clipped(along, {{{0, 0}, {90, 0}, {1, 2}}}, true), along);
  EXPECT_EQ(clipped(along, {{{0, 0}, {-90, 0}, {1, 2}}}, true), along);
}

TEST(LineClipping, ClosedLineIsNotCutAtItsStart)
{
  const Paths loop = {{{1, 1}, {6, 1}, {6, 3}, {1, 3}, {1, 1}}};
  EXPECT_EQ(clipped(loop, {rectangle(0, 0, 4, 4)}, true),
            (Paths{{{4, 3}, {1, 3}, {1, 1}, {4, 1}}}));
  EXPECT_EQ(clipped(loop, {rectangle(0, 0, 9, 9)}, true), loop);
}

TEST(LineClipping, LengthsAreThoseOfGeosAlongEdgesAndThroughVertices)
{
  for (int seed = 0, cases = 0; cases < caseCount(1000) && !HasFailure(); ++seed)
  {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const unsigned side = 3 + random() % 4;
    const Polygons clip = combined(Drawing::ofLoops(latticeRings(random, side)),
                                   Drawing::ofLoops({}), {.form = OutputForm::Contours});
    // An edge that ends at a rounded crossing is beside a line for GEOS, and along it for Kerf.
    const auto isExact = [](const Vec3& point)
    { return (64 * point).array().round().matrix() == 64 * point; };
    if (clip.cellCount() > 0 && std::ranges::all_of(clip.points, isExact))
    {
      expectLengthsOfGeos(latticeRings(random, side)[0], pathsOf(clip));
      ++cases;
    }
  }
}

TEST(LineClipping, LongLineOnARoughCoast)
{
  const Path shore = coast(300, 1, 3);
  expectLengthsOfGeos(spiral(1200, {-0.9, 0.1}), {shore});
  EXPECT_EQ(clipped({shore}, {shore}, true), Paths{shore});
  EXPECT_EQ(clipped({shore}, {shore}, false), Paths());
}

} // namespace
} // namespace kerf::polygon
