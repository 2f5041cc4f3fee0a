#include "BlockGrid/Airfoil/Airfoil.h"
#include "Domains.h"
#include "Testing/Unit/InputErrors.h"

#include <span>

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

/// The wall's nodes, with the first one again at the end.
std::vector<Vec2> wallOf(const GridBoundary& domain, const AirfoilDomainOptions& options)
{
  const int tail = options.topology == AirfoilTopology::O ? 0 : options.surfaceCells / 4;
  std::vector<Vec2> wall;
  for (int k = 0; k <= options.surfaceCells; ++k)
  {
    wall.push_back(domain.curves[0][tail + k].position);
  }
  return wall;
}

double largestJump(const std::vector<Vec2>& wall)
{
  double largest = 1;
  double before = (wall.back() - wall.end()[-2]).norm();
  for (std::size_t k = 1; k < wall.size(); ++k)
  {
    const double length = (wall[k] - wall[k - 1]).norm();
    largest = std::max({largest, length / before, before / length});
    before = length;
  }
  return largest;
}

TEST(Airfoil, EveryTailGapGetsEvenCellsAndOpenCorners)
{
  for (const double gap : {0.0, 1e-7, 2.1e-5, 1e-4, 1e-3, 1e-2})
  {
    for (const AirfoilTopology topology : {AirfoilTopology::O, AirfoilTopology::C})
    {
      SCOPED_TRACE(testing::Message() << gap << " " << int(topology));
      const GridBoundary domain = airfoilDomain(nacaSection(0.04, 0.12, gap), {topology});
      EXPECT_LT(largestJump(wallOf(domain, {topology})), 1.5);
      EXPECT_GT(factsOf(gridOf(domain)).worstSine, 0.5);
    }
  }
}

TEST(Airfoil, ThinTailDoesNotStarveTheNose)
{
  for (const AirfoilTopology topology : {AirfoilTopology::O, AirfoilTopology::C})
  {
    const AirfoilDomainOptions options{.topology = topology, .surfaceCells = 32, .normalCells = 12};
    EXPECT_GT(factsOf(gridOf(airfoilDomain(nacaSection(0, 0.12, 1e-4), options))).worstSine, 0.5);
  }
}

TEST(Airfoil, TinyGapIsClosedOrOpenedAboutTheTail)
{
  const std::vector<Vec2> wedge{{1, 1e-6}, {0.5, 0.05}, {0, 0}, {0.5, -0.05}, {1, -1e-6}};
  for (const AirfoilTopology topology : {AirfoilTopology::O, AirfoilTopology::C})
  {
    const std::vector<Vec2> wall = wallOf(airfoilDomain(wedge, {topology}), {topology});
    EXPECT_NEAR((wall[0] - Vec2(1, 0)).norm(), 0, 1e-15);
    EXPECT_EQ(wall[1].x() > 1 - 1e-12, topology == AirfoilTopology::O);
    for (const Vec2& node : std::span(wall).subspan(1, 191))
    {
      EXPECT_NEAR(std::abs(node.y()), 0.05 - 0.1 * std::abs(node.x() - 0.5), 1.001e-5);
    }
  }
}

TEST(Airfoil, BaseGetsTheCellsThatAreAskedFor)
{
  for (const auto& [gap, cells] : {std::pair(1e-3, 2), {1e-3, 7}, {0.02, 2}, {0.02, 24}})
  {
    const AirfoilDomainOptions options{.baseCells = cells};
    const GridBoundary domain = airfoilDomain(nacaSection(0.02, 0.12, gap), options);
    const std::vector<Vec2> wall = wallOf(domain, options);
    EXPECT_EQ(std::ranges::count_if(wall, [](const Vec2& p) { return p.x() > 1 - 1e-12; }),
              cells + 2);
    EXPECT_NEAR((wall[1] - wall[0]).norm(), gap / cells, 1e-12);
    EXPECT_LT(largestJump(wall), 1.5);
    EXPECT_GT(factsOf(gridOf(domain)).worstSine, 0.5);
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
  const BoundaryCurve rows = airfoilDomain({{1, 0}, {0.5, 0.05}, {0, 0}, {0.5, -0.05}},
                                           {.topology = AirfoilTopology::O, .minTailGap = 0})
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
  EXPECT_THAT(attemptWith({.baseCells = 1}), refusesWith("BaseCells"));
  EXPECT_THAT(attemptWith({.minTailGap = -1}), refusesWith("MinTailGap"));
  EXPECT_THAT(attemptWith({.firstCellHeight = 5}), refusesWith("FirstCellHeight"));
  EXPECT_THAT(
    [] {
      airfoilDomain({{1, 0.1}, {0, -0.1}, {0, 0.2}, {1, -0.1}}, {});
    },
    refusesWith("crosses"));
}

} // namespace
} // namespace kerf::test
