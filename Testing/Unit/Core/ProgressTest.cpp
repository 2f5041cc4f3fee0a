#include "Core/Parallel.h"

#include <gmock/gmock.h>

namespace kerf
{

TEST(Progress, MapsAStageOntoTheWhole)
{
  std::vector<double> seen;
  Progress progress(
    [&](double fraction)
    {
      seen.push_back(fraction);
      return true;
    });
  progress.stage(0.25, 0.75);
  EXPECT_THAT(seen, testing::ElementsAre(0.25));
}

TEST(Progress, AbortLeavesAParallelLoop)
{
  Progress progress([](double) { return false; });
  EXPECT_THROW(progress.check(), Aborted);
  std::atomic<int> visited = 0;
  EXPECT_THROW(forEach(1000, 1, progress, [&](std::size_t) { ++visited; }), Aborted);
  EXPECT_EQ(visited, 0);
}

TEST(Parallel, VisitsEachIndexOnce)
{
  Progress progress;
  std::vector<int> visits(1001);
  forEach(visits.size(), 64, progress, [&](std::size_t index) { ++visits[index]; });
  EXPECT_THAT(visits, testing::Each(1));
}

} // namespace kerf
