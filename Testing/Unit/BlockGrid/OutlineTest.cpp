#include "Domains.h"
#include "Testing/Unit/InputErrors.h"

#include <numbers>
#include <random>

namespace kerf::test
{
namespace
{

using Rows = std::vector<std::array<double, 3>>;

Rows circleRows(double x, double y, double radius, int points)
{
  Rows rows;
  for (int k = 0; k < points; ++k)
  {
    const double angle = 2 * std::numbers::pi * k / points;
    rows.push_back({x + radius * std::cos(angle), y + radius * std::sin(angle)});
  }
  return rows;
}

GridFacts expectFilled(const GridBoundary& boundary, double cellSize, double worstSine)
{
  const GridFacts facts = factsOf(gridOf(boundary, {.cellSize = cellSize}));
  EXPECT_GT(facts.worstSine, worstSine);
  EXPECT_NEAR(facts.area, areaWithin(boundary), 1e-10 * facts.area);
  return facts;
}

TEST(Outline, RectilinearShapesGetSquareCells)
{
  const Rows marked{{0, 0, 1}, {4, 0, 1}, {4, 1, 1}, {2, 1, -1}, {2, 3, 1}, {0, 3, 1}};
  const Rows hole{{0.5, 0.5}, {1.5, 0.5}, {1.5, 2}, {0.5, 2}};
  Rows plain = marked;
  for (auto& [x, y, turn] : plain)
  {
    std::tie(x, y, turn) = std::tuple(0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y, 0.0);
  }
  EXPECT_EQ(expectFilled(outline({marked}), 0.25, 1 - 1e-9).cells, 128);
  EXPECT_EQ(expectFilled(outline({{marked.rbegin(), marked.rend()}}), 0.25, 1 - 1e-9).cells, 128);
  EXPECT_EQ(expectFilled(outline({marked, hole}), 0.25, 1 - 1e-9).cells, 104);
  EXPECT_EQ(expectFilled(outline({plain}), 0.25, 1 - 1e-9).cells, 128);
}

TEST(Outline, RoundShapesHaveNoFlatCorner)
{
  expectFilled(outline({circleRows(0, 0, 1, 64)}), 0.05, 0.6);
  expectFilled(outline({circleRows(0, 0, 1, 64), circleRows(0.1, 0, 0.4, 32)}), 0.05, 0.8);
  expectFilled(
    outline(
      {{{0, 0}, {4, 0}, {4, 2}, {0, 2}}, circleRows(1, 1, 0.5, 24), circleRows(3, 0.8, 0.3, 12)}),
    0.05, 0.5);
}

TEST(Outline, TriangleGetsThreeBlocks)
{
  const GridBoundary triangle = outline({{{0, 0}, {3, 0}, {0.5, 1.5}}});
  EXPECT_NEAR(expectFilled(triangle, 0.1, 0.4).boundaryLength, 3 + std::sqrt(8.5) + std::sqrt(2.5),
              1e-12);
  EXPECT_EQ(gridOf(triangle, {.cellSize = 0.1}).blocks.size(), 3U);
}

TEST(Outline, HoleMayTouchItsShell)
{
  expectFilled(
    outline({{{0, 0}, {2, 0}, {4, 0}, {4, 3}, {0, 3}}, {{2, 0}, {3, 1}, {2, 2}, {1, 1}}}), 0.1,
    0.3);
}

TEST(Outline, IslandsGetGridsOfTheirOwn)
{
  const auto square = [](double low, double high) {
    return Rows{{low, low}, {high, low}, {high, high}, {low, high}};
  };
  const GridFacts facts = factsOf(
    gridOf(outline({square(0, 5), square(1, 4), square(2, 3), square(5, 6)}), {.cellSize = 0.5}));
  EXPECT_EQ(facts.folds, 0);
  EXPECT_NEAR(facts.area, 25 - 9 + 1 + 1, 1e-10);
}

TEST(Outline, WarpedPolygonsHaveNoFold)
{
  for (int seed = 0; seed < caseCount(12); ++seed)
  {
    SCOPED_TRACE(seed);
    GridBoundary boundary = warpedPolygon(seed);
    boundary.kind = GridBoundary::Kind::Plain;
    const GridFacts facts = factsOf(gridOf(
      boundary, {.cellSize = seed % 3 == 0 ? 1.0 : 0.12, .smoothing = GridSmoothing(seed % 2)}));
    EXPECT_EQ(facts.folds, 0);
    // Where its points lie closer than the cells, the outline is resampled.
    EXPECT_NEAR(facts.area, areaWithin(boundary), (seed % 3 == 0 ? 0.1 : 0.01) * facts.area);
  }
}

TEST(Outline, SideAgainstTheGrainGetsItsCells)
{
  // The marks make a step of the two slanted sides, whose first hardly rises.
  const BlockGrid grid =
    gridOf(outline({{{0, 0, 1}, {9, 0, 1}, {9, 1, 1}, {6, 2, 1}, {3, 1.9, -1}, {0, 2, 1}}}),
           {.cellSize = 0.1});
  for (const auto& [edge, kind] : grid.edges)
  {
    EXPECT_LT((grid.nodes[edge.first] - grid.nodes[edge.second]).norm(), 0.6);
  }
}

TEST(Outline, MarkedHookTakesAnyCellSize)
{
  const Rows hook{{0, 0, 1}, {9, 0}, {9, 9}, {2, 9}, {2, 4, 1}, {3, 4, 1}, {3, 8},
                  {8, 8},    {8, 1}, {5, 1}, {4, 6}, {3.5, 1},  {0, 1, 1}};
  for (const double cellSize : {1e9, 10.0, 3.0})
  {
    expectFilled(outline({hook}), cellSize, 0.0);
  }
}

TEST(Outline, CellsTooCoarseForTheOutlineAreReported)
{
  for (const double cellSize : {1.0, 0.1})
  {
    Progress progress;
    generateBlockGrid(outline({circleRows(0, 0, 1, 200)}), {.cellSize = cellSize}, progress);
    EXPECT_EQ(progress.warnings().size(), cellSize == 1.0 ? 1U : 0U);
  }
}

/// How many cells have a node at a place: one at a convex corner of the grid, three at a concave
/// one.
int cellsAt(const BlockGrid& grid, const Vec2& place)
{
  int count = 0;
  for (const GridBlock& block : grid.blocks)
  {
    for (int cell = 0; cell < block.cellCount(); ++cell)
    {
      count += std::ranges::count_if(block.corners(cell),
                                     [&](int node) { return grid.nodes[node] == place; });
    }
  }
  return count;
}

TEST(Outline, RoughCoastWithARiverGetsLargeBlocks)
{
  for (int seed = 0; seed < caseCount(3); ++seed)
  {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> noise(-0.02, 0.02);
    Rows coast = circleRows(0, 0, 1, 900);
    for (int k = 0; k < 900; ++k)
    {
      const double radius =
        k == 300 ? 0.5 : 1 + 0.2 * std::sin(k * std::numbers::pi / 90) + noise(random);
      coast[k] = {radius * coast[k][0], radius * coast[k][1]};
    }
    Progress progress;
    const BlockGrid grid = generateBlockGrid(outline({coast}), {.cellSize = 0.04}, progress);
    const GridFacts facts = factsOf(grid);
    EXPECT_GT(facts.worstSine, 0.1);
    EXPECT_GT(facts.cells, 30 * std::ssize(grid.blocks));
    EXPECT_NEAR(facts.area / areaWithin(outline({coast})), 1, 0.01);
    if (cellsAt(grid, {coast[300][0], coast[300][1]}) == 0)
    {
      EXPECT_THAT(progress.warnings(), testing::ElementsAre(testing::HasSubstr("are left out")));
    }
  }
}

TEST(Outline, SingleCellBlocksAreReported)
{
  Progress progress;
  generateBlockGrid(outline({{{0, 0}, {3, 0}, {1, 2}}}), {.cellSize = 2}, progress);
  EXPECT_THAT(progress.warnings(),
              testing::ElementsAre(testing::HasSubstr("3 blocks with only 3")));
}

TEST(Outline, FractionalTurnsAreCornersToo)
{
  Rows thirds = circleRows(0, 0, 1, 6);
  thirds[0][2] = thirds[2][2] = thirds[4][2] = 1.333;
  const Rows chamfered{{0, 0, 1}, {3, 0, 1}, {3, 1, 0.5}, {2, 2, 0.5}, {0, 2, 1}};
  const Rows arrow{{0, 0, 1.5}, {2, 1, -0.6}, {4, 0, 1.5}, {3.5, 2}, {2, 4, 1.6}, {0.5, 2}};
  for (const Rows& rows : {thirds, chamfered, arrow})
  {
    expectFilled(outline({rows}), 0.1, 0.3);
    const BlockGrid grid = gridOf(outline({rows}), {.cellSize = 0.1});
    for (const auto& [x, y, turn] : rows)
    {
      EXPECT_TRUE(turn == 0 || cellsAt(grid, {x, y}) == (turn > 0 ? 1 : 3)) << x << " " << y;
    }
  }
}

TEST(Outline, CellCountsAreExact)
{
  const Rows step{{0, 0, 1}, {2, -0.3}, {4, 0, 1}, {4, 1, 1}, {2, 1, -1}, {2, 3, 1}, {0, 3, 1}};
  const Rows backward{step.rbegin(), step.rend()}; // Its first side is along x too.
  for (const Rows& rows : {step, backward})
  {
    for (const GridIndex counts : {GridIndex{37, 11}, {4, 90}, {25, 0}})
    {
      const BlockGrid grid = gridOf(outline({rows}), {.cellSize = 0.2, .cellCounts = counts});
      GridIndex ends{};
      for (const GridBlock& block : grid.blocks)
      {
        ends = {std::max(ends[0], block.first[0] + block.cells[0]),
                std::max(ends[1], block.first[1] + block.cells[1])};
        const Vec2 alongI =
          grid.nodes[block.node(block.cells[0], 0)] - grid.nodes[block.node(0, 0)];
        EXPECT_GT(std::abs(alongI.x()), std::abs(alongI.y()));
      }
      EXPECT_EQ(ends[0], counts[0]);
      EXPECT_NEAR(ends[1], counts[1] > 0 ? counts[1] : 15, counts[1] > 0 ? 0 : 2);
      EXPECT_NEAR(factsOf(grid).area, 8.6, 1e-10);
    }
  }
  const auto attempt = [](const Rows& rows) {
    return [=] { gridOf(outline({rows}), {.cellCounts = {1, 9}}); };
  };
  EXPECT_THAT(attempt(step), refusesWith("1 cells along i, but"));
  EXPECT_THAT(attempt({{0, 0}, {1, 0}, {0, 1}}),
              refusesWith("needs an outline with marked corners"));
}

TEST(Outline, FaultsNameTheirRow)
{
  const auto attemptOutline = [](const Rows& rows, double cellSize = 0)
  { return [=] { gridOf(outline({rows}), {.cellSize = cellSize}); }; };
  EXPECT_THAT(attemptOutline({{0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1}}),
              refusesWith("to row 3 sum to 3, not 4"));
  EXPECT_THAT(attemptOutline({{0, 0, 1}, {1, 0, 2}, {1, 1, 1}, {0, 1}}),
              refusesWith("turn in row 2 is 2"));
  EXPECT_THAT(attemptOutline({{0, 0}, {1, 0}, {0, 1}, {1, 1}}),
              refusesWith("follow row 2 and row 4"));
  EXPECT_THAT(attemptOutline({{0, 0}, {1, 0}, {0, 0}}), refusesWith("fewer than 3 points"));
  EXPECT_THAT(attemptOutline({{0, 0, 1}, {2, 0, 1}, {0.5, 0.5, 1}, {0, 2, 1}}),
              refusesWith("row 3 is a corner"));
  EXPECT_THAT(attemptOutline({{0, 0}, {1, 0}, {0, 1}}, 1e-12), refusesWith("exceeds MaxCells"));
}

} // namespace
} // namespace kerf::test
