#include "BlockGrid/Welding.h"
#include "Domains.h"
#include "Testing/Unit/InputErrors.h"

namespace kerf::test
{
namespace
{

BlockGrid trapezoidFrom(double y)
{
  return gridOf(
    indexed({{{0, y, 0, 0}, {2, y, 6, 0}, {1, y + 1, 6, 4}, {0, y + 1, 0, 4}, {0, y, 0, 0}}}));
}

TEST(Transforms, MirrorSharesTheAxis)
{
  const BlockGrid grid = mirrored(mirrored(trapezoidFrom(1e-17), 0), 1);
  const GridFacts facts = factsOf(grid);
  EXPECT_EQ(facts.folds, 0);
  EXPECT_EQ(grid.nodes.size(), 13U * 9U);
  EXPECT_NEAR(facts.area, 6, 1e-12);
  EXPECT_NEAR(facts.boundaryLength, 4 + 4 * std::sqrt(2.0), 1e-12);
}

TEST(Transforms, RevolutionClosesAndSharesTheAxis)
{
  const SweptGrid grid(trapezoidFrom(0), {.kind = SweepOptions::Kind::Revolve, .cells = 8}, 1e6);
  Progress progress;
  const WeldedGrid mesh = weldBlocks(grid, describeCells(grid.plane()), progress);
  EXPECT_EQ(mesh.points.size(), 7U + 7U * 4U * 8U);
  EXPECT_EQ(std::ranges::count(mesh.types, 13), 6 * 8); // Wedges.
  EXPECT_EQ(mesh.boundaryFaces.size(), 3U * (4 + 6 + 4) * 8);
  EXPECT_EQ(grid.point(20, 8), grid.point(20, 0));
}

TEST(Transforms, BadOptionsAreNamed)
{
  const auto sweep = [](double y, const SweepOptions& options)
  { return [=] { SweptGrid(trapezoidFrom(y), options, 1e6); }; };
  using Kind = SweepOptions::Kind;
  EXPECT_THAT([] { mirrored(trapezoidFrom(-0.5), 0); }, refusesWith("one side of the x axis"));
  EXPECT_THAT(sweep(-0.5, {.kind = Kind::Revolve}), refusesWith("one side of the x axis"));
  EXPECT_THAT(sweep(0, {.kind = Kind::Revolve, .cells = 2}), refusesWith("SweepCells"));
  EXPECT_THAT(sweep(0, {.kind = Kind::Revolve, .degrees = 0}), refusesWith("RevolveAngle"));
  EXPECT_THAT(sweep(0, {.kind = Kind::Extrude, .depth = -1}), refusesWith("Depth"));
  EXPECT_THAT(sweep(0, {.kind = Kind::Extrude, .cells = 2'000'000'000}), refusesWith("MaxCells"));
}

} // namespace
} // namespace kerf::test
