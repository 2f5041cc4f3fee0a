#include "BlockGrid/Airfoil/Airfoil.h"
#include "Domains.h"
#include "Testing/Unit/InputErrors.h"

namespace kerf::test
{
namespace
{

void expectWallLayer(const std::vector<Vec2>& section, AirfoilTopology topology,
                     GridSmoothing smoothing)
{
  const AirfoilDomainOptions options{
    .topology = topology, .surfaceCells = 96, .normalCells = 40, .firstCellHeight = 1e-5};
  const BlockGrid grid = gridOf(airfoilDomain(section, options), {.smoothing = smoothing});
  ASSERT_EQ(grid.blocks.size(), 1U);
  EXPECT_EQ(factsOf(grid).folds, 0);
  const auto at = [&](int i, int j) { return grid.nodes[grid.blocks[0].node(i, j)]; };
  const int tail = (grid.blocks[0].cells[0] - options.surfaceCells) / 2;
  for (int i = tail; i <= tail + options.surfaceCells; ++i)
  {
    EXPECT_NEAR((at(i, 1) - at(i, 0)).norm(), 1e-5, 1e-6);
    if (smoothing == GridSmoothing::Optimal && at(i, 0).x() < 0.95)
    {
      const Vec2 tangent =
        (at(i + 1, 0) - at(i, 0)).normalized() + (at(i, 0) - at(i - 1, 0)).normalized();
      EXPECT_LT(std::abs(tangent.normalized().dot((at(i, 1) - at(i, 0)).normalized())),
                0.1736); // sin 10 degrees
    }
  }
}

TEST(Airfoil, SharpOpenBluntAndCamberedKeepTheirWallLayer)
{
  for (const auto& [camber, thickness, base] :
       {std::array{0.0, 0.12, 0.0}, {0.02, 0.12, 0.003}, {0.0, 0.4, 0.25}, {0.25, 0.06, 0.0}})
  {
    for (const int choice : {0, 1, 2, 3})
    {
      SCOPED_TRACE(testing::Message() << camber << " " << base << " " << choice);
      expectWallLayer(nacaSection(camber, thickness, base), AirfoilTopology(choice % 2),
                      GridSmoothing(choice / 2));
    }
  }
}

TEST(Airfoil, StartAndDirectionLeaveNoTrace)
{
  std::vector<Vec2> section = nacaSection(0.04, 0.12, 0.002);
  const BoundaryCurve first = airfoilDomain(section, {}).curves[0];
  std::ranges::reverse(section);
  std::rotate(section.begin(), section.begin() + 37, section.end());
  EXPECT_TRUE(std::ranges::equal(airfoilDomain(section, {}).curves[0], first, {},
                                 &BoundaryRow::position, &BoundaryRow::position));
}

TEST(Airfoil, DiamondKeepsItsStraightSides)
{
  const BoundaryCurve rows =
    airfoilDomain({{1, 0}, {0.5, 0.05}, {0, 0}, {0.5, -0.05}}, {.topology = AirfoilTopology::O})
      .curves[0];
  for (int k = 0; k <= 192; ++k)
  {
    EXPECT_NEAR(std::abs(rows[k].position.y()), 0.05 - 0.1 * std::abs(rows[k].position.x() - 0.5),
                1e-12);
  }
}

TEST(Airfoil, BadOptionsAreNamed)
{
  const auto attemptWith = [](const AirfoilDomainOptions& options)
  { return [=] { airfoilDomain(nacaSection(0, 0.12, 0), options); }; };
  EXPECT_THAT(attemptWith({.farField = 0}), refusesWith("FarField"));
  EXPECT_THAT(attemptWith({.surfaceCells = 3}), refusesWith("SurfaceCells"));
  EXPECT_THAT(attemptWith({.normalCells = -1}), refusesWith("NormalCells"));
  EXPECT_THAT(attemptWith({.firstCellHeight = 5}), refusesWith("FirstCellHeight"));
  EXPECT_THAT(
    [] {
      airfoilDomain({{1, 0.1}, {0, -0.1}, {0, 0.2}, {1, -0.1}}, {});
    },
    refusesWith("crosses"));
}

} // namespace
} // namespace kerf::test
