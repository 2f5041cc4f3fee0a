#include "Domains.h"
#include "Testing/Unit/InputErrors.h"

#include <tbb/task_arena.h>

#include <numbers>

namespace kerf::test
{
namespace
{

constexpr double halfTurn = std::numbers::pi;

class Indexed : public testing::TestWithParam<GridSmoothing>
{
protected:
  static BlockGrid generate(const GridBoundary& boundary)
  {
    return gridOf(boundary, {.smoothing = GetParam()});
  }

  /// The area and the length of the boundary leave no room for a gap, an overlap or a crack.
  static void expectTiling(const GridBoundary& boundary, double area, double perimeter)
  {
    const GridFacts facts = factsOf(generate(boundary));
    EXPECT_EQ(facts.folds, 0);
    EXPECT_NEAR(facts.area, area, 1e-11 * area);
    EXPECT_NEAR(facts.boundaryLength, perimeter, 1e-11 * perimeter);
  }

  static void expectTiling(const GridBoundary& boundary)
  {
    double perimeter = 0.0;
    for (const BoundaryCurve& curve : boundary.curves)
    {
      for (std::size_t k = 1; k < curve.size(); ++k)
      {
        perimeter += (curve[k].position - curve[k - 1].position).norm();
      }
    }
    expectTiling(boundary, areaWithin(boundary), perimeter);
  }
};

INSTANTIATE_TEST_SUITE_P(Smoothing, Indexed,
                         testing::Values(GridSmoothing::None, GridSmoothing::Optimal));

double regularArea(int sides, double radius)
{
  return sides * radius * radius * std::sin(2 * halfTurn / sides) / 2;
}

double regularPerimeter(int sides, double radius)
{
  return 2 * sides * radius * std::sin(halfTurn / sides);
}

GridBoundary squareWith(const std::vector<std::array<double, 5>>& curve)
{
  return indexed(
    {{{-2, -2, 0, 0}, {2, -2, 32, 0}, {2, 2, 32, 32}, {-2, 2, 0, 32}, {-2, -2, 0, 0}}, curve});
}

TEST_P(Indexed, GradedRectangleIsItsTensorGrid)
{
  const auto map = [](double s, double t) { return Vec2(3 * s * s + s, std::expm1(8 * t) / 3000); };
  const BlockGrid grid = generate(mappedSquare(20, 30, map));
  ASSERT_EQ(grid.blocks.size(), 1U);
  for (int k = 0; k < 21 * 31; ++k)
  {
    const int row = k / 21;
    EXPECT_LT((grid.nodes[grid.blocks[0].nodes[k]] - map(k % 21 / 20.0, row / 30.0)).norm(), 1e-7);
  }
}

TEST_P(Indexed, SwanHasNoFold)
{
  for (const int cells : {4, 32, 200})
  {
    expectTiling(swan(cells));
  }
}

TEST_P(Indexed, SpiralAndBendHaveNoFold)
{
  const auto spiral = [](double s, double t) -> Vec2
  { return (1 + t + 5 * s) * Vec2(std::cos(25 * s), std::sin(25 * s)); };
  expectTiling(mappedSquare(300, 6, spiral));
  expectTiling(indexed({{{0, 0, 0, 0},
                         {9, 0, 20, 0},
                         {9, 2.1, 30, 0},
                         {0, 2.1, 70, 0},
                         {0, 1.1, 70, 8},
                         {8, 1.1, 37, 8},
                         {8, 1, 35, 8},
                         {0, 1, 0, 8},
                         {0, 0, 0, 0}}}));
}

TEST_P(Indexed, NarrowBranchHasNoFold)
{
  expectTiling(indexed({{{0, 0, 0, 0},
                         {10, 0, 50, 0},
                         {10, 2, 50, 10},
                         {5.02, 2, 29, 10},
                         {9.02, 5, 29, 40},
                         {9, 5, 21, 40},
                         {5, 2, 21, 10},
                         {0, 2, 0, 10},
                         {0, 0, 0, 0}}}));
}

TEST_P(Indexed, CutOfAnOGridIsWelded)
{
  const double area = regularArea(40, 3) - regularArea(40, 1);
  const double perimeter = regularPerimeter(40, 3) + regularPerimeter(40, 1);
  expectTiling(indexed({{{1, 0, 0, 0, 1},
                         {-1, 0, 20, 0, 1},
                         {1, -2e-16, 40, 0},
                         {3, 0, 40, 9, -3},
                         {-3, 0, 20, 9, -3},
                         {3, 0, 0, 9},
                         {1, 0, 0, 0}}}),
               area, perimeter);
  expectTiling(indexed({{{1, 0, 0, 0, 1}, {-1, 0, 20, 0, 1}, {1, 0, 40, 0}},
                        {{3, 0, 0, 9, 3}, {-3, 0, 20, 9, 3}, {3, 0, 40, 9}}}),
               area, perimeter);
}

TEST_P(Indexed, CutOfACGridIsWelded)
{
  expectTiling(indexed({{{5, 0, 0, 0},
                         {1, 0, 10, 0},
                         {0, -0.75, 15, 0},
                         {-1, 0, 20, 0},
                         {0, 0.75, 25, 0},
                         {1, 0, 30, 0},
                         {5, 0, 40, 0},
                         {5, 3, 40, 9},
                         {-3, 3, 24, 9},
                         {-3, -3, 16, 9},
                         {5, -3, 0, 9},
                         {5, 0, 0, 0}}}),
               48 - 1.5, 28 + 5);
}

TEST_P(Indexed, SlitsOpenAroundBodies)
{
  const double area = 16 - regularArea(24, 0.75);
  const double perimeter = 16 + regularPerimeter(24, 0.75);
  expectTiling(squareWith({{-0.75, 0, 10, 16, 0.75}, {0.75, 0, 22, 16, 0.75}, {-0.75, 0, 10, 16}}),
               area, perimeter);
  expectTiling(
    squareWith({{0, -0.75, 16, 10, -0.75}, {0, 0.75, 16, 22, -0.75}, {0, -0.75, 16, 10}}), area,
    perimeter);
}

TEST_P(Indexed, OGridFitsIntoTheHoleOfAnHGrid)
{
  GridBoundary boundary =
    squareWith({{-1, -1, 8, 8}, {1, -1, 24, 8}, {1, 1, 24, 24}, {-1, 1, 8, 24}, {-1, -1, 8, 8}});
  const double r = std::sqrt(0.5);
  boundary.curves.push_back(indexed({{{-1, -1, 0, 0},
                                      {1, -1, 16, 0},
                                      {1, 1, 32, 0},
                                      {-1, 1, 48, 0},
                                      {-1, -1, 64, 0},
                                      {-0.5, -0.5, 64, 5, -r},
                                      {0.5, 0.5, 32, 5, -r},
                                      {-0.5, -0.5, 0, 5},
                                      {-1, -1, 0, 0}}})
                              .curves[0]);
  expectTiling(boundary, 16 - regularArea(64, r), 16 + regularPerimeter(64, r));
}

TEST_P(Indexed, ThinWallKeepsItsNodes)
{
  const GridBoundary boundary = squareWith({{-2, 0, 0, 16}, {0, 0.8, 16, 16}, {0.5, -1, 16, 6}});
  expectTiling(boundary, 16, 16);
  const BlockGrid grid = generate(boundary);
  for (const Vec2& place : {Vec2(-1, 0.4), Vec2(0, 0.8), Vec2(0.25, -0.1), Vec2(0.5, -1)})
  {
    EXPECT_EQ(std::ranges::count_if(grid.nodes, [&](const Vec2& node)
                                    { return (node - place).norm() < 1e-12; }),
              1);
  }
}

TEST_P(Indexed, IndexImageMayOverlapItself)
{
  // In index space the last arm runs across the first, and the hole lies in both.
  expectTiling(indexed(
    {{{0, 0, 0, 0},
      {9, 0, 30, 0},
      {9, 9, 30, 30},
      {3, 9, 4, 30},
      {3, 4, 4, -6},
      {5, 4, 12, -6},
      {5, 7, 12, 22},
      {7, 7, 22, 22},
      {7, 2, 22, 8},
      {0, 2, 0, 8},
      {0, 0, 0, 0}},
     {{3.7, 5, 7, 3}, {4.3, 5, 9, 3}, {4.3, 5.3, 9, 5}, {3.7, 5.3, 7, 5}, {3.7, 5, 7, 3}}}));
}

TEST_P(Indexed, FourOpenSidesMakeALoop)
{
  expectTiling(indexed({{{0, 0, 0, 0}, {1, 0, 4, 0}},
                        {{0, 1, 0, 4}, {1, 1, 4, 4}},
                        {{0, 0, 0, 0}, {0, 1, 0, 4}},
                        {{1, 0, 4, 0}, {1, 1, 4, 4}}}),
               1, 4);
}

TEST_P(Indexed, StartDirectionAndRepeatsLeaveNoTrace)
{
  const GridBoundary boundary =
    squareWith({{-1, 0.2, 9, 16, 1.3}, {0.7, 0, 22, 16, 2}, {-1, 0.2, 9, 16}});
  GridBoundary other = boundary;
  other.curves = {reversedCurve(boundary.curves[1]), reversedCurve(boundary.curves[0])};
  BoundaryCurve& shell = other.curves[1];
  shell = {shell[2], shell[3], shell[3], shell[4], shell[1], shell[2]};
  EXPECT_EQ(generate(other).nodes, generate(boundary).nodes);
}

TEST_P(Indexed, UnitsAndOriginDoNotMatter)
{
  const double sine = factsOf(generate(swan(32))).meanSine;
  for (const auto& [scale, shift] : {std::pair(1e-6, 0.0), {1e6, 0.0}, {100.0, 5.9e6}})
  {
    GridBoundary boundary = swan(32);
    for (BoundaryRow& row : boundary.curves[0])
    {
      row.position = scale * row.position + Vec2(shift, shift);
    }
    EXPECT_NEAR(factsOf(generate(boundary)).meanSine, sine, 1e-3);
  }
}

TEST_P(Indexed, WarpedPolygonsHaveNoFold)
{
  for (int seed = 0; seed < caseCount(40); ++seed)
  {
    SCOPED_TRACE(seed);
    expectTiling(warpedPolygon(seed));
  }
}

TEST(BlockGrid, ThreadsDoNotChangeABit)
{
  const auto nodesWith = [](int threads)
  { return tbb::task_arena(threads).execute([] { return gridOf(swan(150)).nodes; }); };
  EXPECT_TRUE(nodesWith(1) == nodesWith(4));
}

TEST(BlockGrid, SmoothingImprovesTheAngles)
{
  const GridBoundary boundary = warpedPolygon(0);
  EXPECT_GT(factsOf(gridOf(boundary)).meanSine,
            factsOf(gridOf(boundary, {.smoothing = GridSmoothing::None})).meanSine + 0.02);
}

TEST(BlockGrid, LinesBendNoMoreAtBordersThanBeside)
{
  double atBorders = 0.0;
  double beside = 0.0;
  std::vector<double> ratios;
  for (int seed = 0; seed < caseCount(20); ++seed)
  {
    const BlockGrid grid = gridOf(warpedPolygon(seed));
    const Vec2 before(atBorders, beside);
    std::map<GridIndex, Vec2> nodes;
    for (const GridBlock& block : grid.blocks)
    {
      for (int k = 0; k < std::ssize(block.nodes); ++k)
      {
        nodes[{block.first[0] + k % (block.cells[0] + 1),
               block.first[1] + k / (block.cells[0] + 1)}] = grid.nodes[block.nodes[k]];
      }
    }
    const auto bend = [&](int i, int j)
    {
      return ((nodes[{i + 1, j}] - nodes[{i, j}]).normalized() -
              (nodes[{i, j}] - nodes[{i - 1, j}]).normalized())
        .norm();
    };
    for (const GridBlock& block : grid.blocks)
    {
      for (int i = block.first[0], j = block.first[1] + 1; j < block.first[1] + block.cells[1]; ++j)
      {
        if (nodes.contains({i - 2, j - 1}) && nodes.contains({i - 2, j + 1}))
        {
          atBorders += bend(i, j);
          beside += (bend(i - 1, j) + bend(i + 1, j)) / 2;
        }
      }
    }
    ratios.push_back(beside > before[1] ? (atBorders - before[0]) / (beside - before[1]) : 0);
  }
  std::cout << "Bend at borders over bend beside them: " << atBorders / beside
            << ". It is over 1 in "
            << std::ranges::count_if(ratios, [](double ratio) { return ratio > 1; })
            << " cases, and at most " << std::ranges::max(ratios) << "\n";
  EXPECT_LE(atBorders, beside);
}

TEST(BlockGrid, StopsWhenAsked)
{
  Progress progress([](double) { return false; });
  EXPECT_THROW(generateBlockGrid(swan(64), {}, progress), Aborted);
}

auto attempt(const GridBoundary& boundary)
{
  return [=] { gridOf(boundary); };
}

TEST(BlockGrid, FaultyIndicesNameTheirRow)
{
  EXPECT_THAT(
    attempt(indexed({{{0, 0, 0, 0}, {1, 0, 4, 0}, {1, 1, 5, 4}, {0, 1, 0, 4}, {0, 0, 0, 0}}})),
    refusesWith("Both indices change at row 3"));
  EXPECT_THAT(
    attempt(indexed({{{0, 0, 0, 0}, {1, 0, 4, 0}, {1, 1, 4, 4}, {0, 1, 0, 4}, {0, 0, 0, 1}}})),
    refusesWith("does not close: row 5"));
  EXPECT_THAT(attempt(indexed({{{0, 0, 0, 0}, {1, 0, 4, 0}, {1, 1, 4, 4}, {0, 1, 0, 4}}})),
              refusesWith("does not close: row 4"));
  EXPECT_THAT(attempt(indexed({{{0, 0, 0, 0}, {1, 0, 4, 0}, {1, 1, 4, 0}}})),
              refusesWith("place changes at row 3"));
  EXPECT_THAT(attempt(indexed({{{0, 0, 0, 0}, {1, 0, 4, 0}, {1, 0, 4, 4}}})),
              refusesWith("indices change at row 3"));
  EXPECT_THAT(attempt(indexed({{{0, 0, 0, 0}, {1, 0, 4, 0}, {1, 1, 8, 0}, {0, 0, 0, 0}}})),
              refusesWith("through row 1 make"));
  EXPECT_THAT(attempt(squareWith({{-1, 0, 9, 16, 0.9}, {1, 0, 22, 16, 1}, {-1, 0, 9, 16}})),
              refusesWith("radius 0.9 in row 6"));
  EXPECT_THAT(attempt(squareWith({{-1, 0, 9, 40, 1}, {1, 0, 22, 40, 1}, {-1, 0, 9, 40}})),
              refusesWith("no room for cells beside the side from row 6"));
  EXPECT_THAT(attempt(squareWith({{-1, 0, 9, 40}, {1, 0, 22, 40}})),
              refusesWith("open curve at row 6"));
  EXPECT_THAT(attempt(squareWith(
                {{-1, -1, 24, 8}, {1, -1, 8, 8}, {1, 1, 8, 24}, {-1, 1, 24, 24}, {-1, -1, 24, 8}})),
              refusesWith("mirrored"));
}

TEST(BlockGrid, CrossingsNameTheirRows)
{
  for (const double cells : {4, 5}) // At a node, and between nodes.
  {
    EXPECT_THAT(
      attempt(
        indexed({{{0, 0, 0, 0}, {1, 0, 4, 0}, {0, 1, 4, cells}, {1, 1, 0, cells}, {0, 0, 0, 0}}})),
      refusesWith("crosses or touches itself near"));
  }
  EXPECT_THAT(attempt(squareWith({{1, 0.1, 9, 16, 1}, {3, 0.1, 22, 16, 1}, {1, 0.1, 9, 16}})),
              refusesWith("by row 2 and row 6"));
}

TEST(BlockGrid, ImpossibleGridsSayWhere)
{
  EXPECT_THAT(
    attempt(indexed({{{0, 0, 0, 0}, {2, 0, 4, 0}, {0.5, 0.5, 4, 4}, {0, 2, 0, 4}, {0, 0, 0, 0}}})),
    refusesWith("row 3 is a corner"));
  // One row of cells has no free node with which to go round the spike.
  EXPECT_THAT(attempt(indexed({{{0, 0, 0, 0},
                                {3, 0, 1, 0},
                                {1, 0.9, 2, 0},
                                {4, 0.5, 3, 0},
                                {4, 1, 3, 1},
                                {0, 1, 0, 1},
                                {0, 0, 0, 0}}})),
              refusesWith("stay folded, the worst at"));
}

TEST(BlockGrid, HugeGridsAreRefusedAtOnce)
{
  for (const double n : {1e4, 5e8})
  {
    EXPECT_THAT(
      attempt(indexed({{{0, 0, 0, 0}, {1, 0, n, 0}, {1, 1, n, n}, {0, 1, 0, n}, {0, 0, 0, 0}}})),
      refusesWith("exceeds MaxCells"));
  }
}

} // namespace
} // namespace kerf::test
