#include "DegenerateCases.h"
#include "Geos.h"
#include "Workloads.h"

#include <gmock/gmock.h>

#include <map>

namespace kerf::polygon
{
namespace
{

/// The directed edges of the cells, less those that cancel.
std::map<std::array<double, 4>, int> edgesOf(const Paths& cells)
{
  std::map<std::array<double, 4>, int> edges;
  for (const Path& cell : cells)
  {
    for (std::size_t k = 0; k < cell.size(); ++k)
    {
      const Vec2& a = cell[k];
      const Vec2& b = cell[(k + 1) % cell.size()];
      ++edges[{a.x(), a.y(), b.x(), b.y()}];
      --edges[{b.x(), b.y(), a.x(), a.y()}];
    }
  }
  std::erase_if(edges, [](const auto& edge) { return edge.second <= 0; });
  return edges;
}

/// Checks that a Boolean is valid in both forms, and that either comes back edge for edge when it
/// is fed in again. Returns its area.
double checkedArea(const Drawing& a, const Drawing& b, Operation operation, FillRule rule)
{
  const Polygons contours = combined(a, b, {operation, rule, OutputForm::Contours});
  const Polygons filled = combined(a, b, {operation, rule, OutputForm::Filled});
  EXPECT_EQ(verdictOn(contours), valid);
  const auto edges = edgesOf(pathsOf(contours));
  EXPECT_TRUE(edgesOf(pathsOf(filled)) == edges);
  for (const Drawing& again :
       {Drawing::ofLoops(pathsOf(contours)), Drawing::ofFaces(pathsOf(filled))})
  {
    const Polygons same = combined(again, Drawing::ofFaces({}), {.form = OutputForm::Contours});
    EXPECT_TRUE(edgesOf(pathsOf(same)) == edges);
  }
  return areaOf(contours);
}

void expectIdentities(const Paths& first, const Paths& second, FillRule rule, double tolerance)
{
  const Drawing a = Drawing::ofFaces(first);
  const Drawing b = Drawing::ofFaces(second);
  const double both = checkedArea(a, b, Operation::Intersection, rule);
  EXPECT_NEAR(checkedArea(a, b, Operation::Union, rule),
              both + checkedArea(a, b, Operation::Xor, rule), tolerance);
  EXPECT_NEAR(checkedArea(a, Drawing::ofFaces({}), Operation::Union, rule),
              both + checkedArea(a, b, Operation::Difference, rule), tolerance);
}

int windingAround(const Paths& rings, const Vec2& point)
{
  int winding = 0;
  for (const Path& ring : rings)
  {
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      const Vec2 a = ring[k] - point;
      const Vec2 b = ring[(k + 1) % ring.size()] - point;
      const double area = a.x() * b.y() - a.y() * b.x();
      winding += (a.y() <= 0 && b.y() > 0 && area > 0) - (b.y() <= 0 && a.y() > 0 && area < 0);
    }
  }
  return winding;
}

} // namespace

TEST(Degenerate, PairsAreValidAndKeepTheAreaIdentities)
{
  for (int seed = 0; seed < caseCount(3000) && !HasFailure(); ++seed)
  {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto [a, b] = degeneratePair(random);
    expectIdentities(a, b, static_cast<FillRule>(seed % 5), 1e-12);
  }
}

// At 2^52 the lattice is the integers, so rounding moves each crossing by a large part of the
// shape.
TEST(Degenerate, ShapesOfAFewLastBitsAreValid)
{
  for (int seed = 0; seed < caseCount(3000) && !HasFailure(); ++seed)
  {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const unsigned side = 3 + random() % 30;
    const Drawing a = Drawing::ofFaces(moved(latticeRings(random, side), 0x1p52));
    const Drawing b = Drawing::ofFaces(moved(latticeRings(random, side), 0x1p52));
    checkedArea(a, b, static_cast<Operation>(seed % 4), static_cast<FillRule>(seed % 5));
  }
}

TEST(Degenerate, RandomPointsAreInsideJustWhereTheirWindingNumbersSay)
{
  for (int seed = 0; seed < caseCount(3000) && !HasFailure(); ++seed)
  {
    std::mt19937 random(seed);
    const auto [a, b] = degeneratePair(random);
    const int operation = seed % 4;
    const int rule = 1 + seed / 4 % 4;
    const Paths result =
      pathsOf(combined(Drawing::ofLoops(a), Drawing::ofLoops(b),
                       {static_cast<Operation>(operation), static_cast<FillRule>(rule)}));
    const auto fills = [&](int w) {
      return std::array{w != 0, w % 2 != 0, w > 0, w < 0}[rule - 1];
    };
    std::uniform_real_distribution<double> coordinate(0, 7);
    for (int sample = 0; sample < 30; ++sample)
    {
      const Vec2 point{coordinate(random), coordinate(random)};
      const bool inA = fills(windingAround(a, point));
      const bool inB = fills(windingAround(b, point));
      const std::array expected = {inA || inB, inA && inB, inA && !inB, inA != inB};
      EXPECT_EQ(windingAround(result, point), expected[operation] ? 1 : 0) << "seed " << seed;
    }
  }
}

TEST(Degenerate, SlabsJoinUpWhereRoundingIsCoarse)
{
  for (int seed = 0; seed < 1 + caseCount(3000) / 4000 && !HasFailure(); ++seed)
  {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::array<Paths, 2> operands;
    for (int k = 0; k < 3000; ++k)
    {
      const double shift = 0x1p52 + static_cast<double>(random() % 6000);
      std::ranges::copy(moved(latticeRings(random, 9), shift), std::back_inserter(operands[k % 2]));
    }
    checkedArea(Drawing::ofLoops(operands[0]), Drawing::ofLoops(operands[1]), Operation::Xor,
                static_cast<FillRule>(seed % 5));
  }
}

TEST(Degenerate, ThreeEdgesCrossAtAVertexOfNoArea)
{
  const Drawing blades =
    Drawing::ofLoops({{{-2, 0}, {2, 0}, {1, 2}, {-1, -2}, {1, -2}, {-1, 2}}, {{0, 0}, {0, 0}}});
  const Polygons result = combined(blades, Drawing::ofFaces({}), {.form = OutputForm::Contours});
  EXPECT_EQ(verdictOn(result), valid);
  EXPECT_EQ(result.cellCount(), 3);
  EXPECT_EQ(areaOf(result), 6);
}

TEST(Degenerate, ACopyTurnedByATinyAngleKeepsTheIdentities)
{
  const Paths shape = {coast(200, 1, 1)};
  for (int exponent = -15; exponent <= -6; ++exponent)
  {
    expectIdentities(shape, turned(shape, std::pow(10.0, exponent)), FillRule::Auto, 1e-13);
  }
}

TEST(Degenerate, AResultFedBackAThousandTimesStaysValid)
{
  for (const double angle : {1e-15, 1e-9, 0.37})
  {
    Paths result = {rectangle(-1, -1, 1, 1)};
    for (int step = 1; step <= 1000; ++step)
    {
      const Paths tool = turned({rectangle(-1, -0.25 * (1 + step % 4), 1, 1)}, step * angle);
      const auto operation = static_cast<Operation>(std::array{0, 3, 1, 0, 2}[step % 5]);
      const Polygons next = combined(Drawing::ofLoops(result), Drawing::ofFaces(tool),
                                     {operation, {}, OutputForm::Contours});
      ASSERT_EQ(verdictOn(next), valid) << "angle " << angle << ", step " << step;
      result = pathsOf(next);
    }
    EXPECT_GT(areaOf(result), 0);
  }
}

} // namespace kerf::polygon
