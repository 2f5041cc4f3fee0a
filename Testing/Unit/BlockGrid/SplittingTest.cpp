#include "Domains.h"

#include <gtest/gtest.h>

namespace kerf::test
{
namespace
{

constexpr BlockGridOptions published = {.splitting = BlockSplitting::Published};

TEST(Splitting, PublishedLinesRunBothWays)
{
  const GridBoundary frame =
    indexed({{{0, 0, 0, 0}, {3, 0, 6, 0}, {3, 3, 6, 6}, {0, 3, 0, 6}, {0, 0, 0, 0}},
             {{1, 1, 2, 2}, {2, 1, 4, 2}, {2, 2, 4, 4}, {1, 2, 2, 4}, {1, 1, 2, 2}}});
  EXPECT_EQ(gridOf(frame).blocks.size(), 4U);
  const BlockGrid grid = gridOf(frame, published);
  EXPECT_EQ(grid.blocks.size(), 8U);
  EXPECT_NEAR(factsOf(grid).worstSine, 1, 1e-9);
}

TEST(Splitting, PublishedBlocksMeetSideToSide)
{
  for (int seed = 0; seed < caseCount(10); ++seed)
  {
    SCOPED_TRACE(seed);
    const BlockGrid grid = gridOf(warpedPolygon(seed), published);
    EXPECT_EQ(factsOf(grid).folds, 0);
    EXPECT_NEAR(factsOf(grid).area, areaWithin(warpedPolygon(seed)), 1e-10 * grid.area());
    for (const BlockContacts& sides : findContacts(grid.blocks, grid.edges))
    {
      for (const std::vector<Contact>& side : sides)
      {
        EXPECT_EQ(std::ranges::count(side, side[0].across.block,
                                     [](const Contact& c) { return c.across.block; }),
                  std::ssize(side));
      }
    }
  }
}

TEST(Splitting, FoldedFillMakesNewBlocks)
{
  const auto twisted = [](double s, double t) -> Vec2
  {
    const Vec2 point(s - 0.5, t - 0.5);
    return Eigen::Rotation2Dd(3 * point.norm()) * point;
  };
  const GridBoundary whirl = mappedSquare(24, 24, twisted);
  EXPECT_EQ(gridOf(whirl).blocks.size(), 1U);
  const BlockGrid grid = gridOf(whirl, published);
  EXPECT_GT(grid.blocks.size(), 1U);
  EXPECT_EQ(grid.cellCount(), 24 * 24);
  EXPECT_EQ(factsOf(grid).folds, 0);
}

} // namespace
} // namespace kerf::test
