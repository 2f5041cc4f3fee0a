#include "Polygon/Shortcuts.h"
#include "DegenerateCases.h"
#include "Workloads.h"

#include <gtest/gtest.h>

namespace kerf::polygon
{
namespace
{

Rings onLattice(const Paths& paths, double scale)
{
  Rings rings;
  for (const Path& path : paths)
  {
    for (const Vec2& point : path)
    {
      rings.items.push_back({std::llround(scale * point.x()), std::llround(scale * point.y())});
    }
    rings.endList();
  }
  return rings;
}

/// Each edge of the contours, with the least vertex of its polygon's shell.
std::vector<std::array<Point, 3>> edgesOf(const Region& region)
{
  std::vector<std::array<Point, 3>> edges;
  Point least = {};
  for (Index cell = 0; cell < region.cells.size(); ++cell)
  {
    const std::span<const Index> ring = region.cells[cell];
    const auto at = [&](Index vertex) { return region.vertices[vertex]; };
    if (cell == 0 || region.polygonOfCell[cell] != region.polygonOfCell[cell - 1])
    {
      least = at(*std::min_element(ring.begin(), ring.end(),
                                   [&](Index a, Index b) { return at(a) < at(b); }));
    }
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      edges.push_back({at(ring[k]), at(ring[(k + 1) % ring.size()]), least});
    }
  }
  std::sort(edges.begin(), edges.end());
  return edges;
}

TEST(Shortcuts, LeaveTheContoursAsTheyAre)
{
  std::size_t pointsSpared = 0;
  for (int seed = 0; seed < 60; ++seed)
  {
    SCOPED_TRACE(seed);
    const Path shore = coast(1500 + seed % 17, seed, 0.2 * (1 + seed % 5));
    const std::array<Paths, 5> others = {Paths{coast(900, seed + 1, 0.3)}, turned({shore}, 1e-4),
                                         moved(discs(12, 40), -1), Paths{spiral(1200, {0.3, 0})},
                                         Paths{Path(shore.begin(), shore.begin() + 400)}};
    const double scale = seed % 2 == 0 ? 1e14 : 2e4;
    const Rings subject = onLattice({shore}, scale);
    const Rings clip = onLattice(others[seed / 4 % 5], scale);
    const Membership membership = {static_cast<Operation>(seed / 2 % 4), FillRule::EvenOdd};
    Progress progress;
    const auto contoursOf = [&](const Rings& a, const Rings& b) {
      return regionWithin(findBoundary(a, b, membership, progress), OutputForm::Contours, progress);
    };
    const Shortcuts shortcuts(subject, clip, progress);
    Region restored = contoursOf(shortcuts.rings(0), shortcuts.rings(1));
    shortcuts.restore(restored);
    ASSERT_TRUE(edgesOf(restored) == edgesOf(contoursOf(subject, clip)));
    pointsSpared += subject.items.size() - shortcuts.rings(0).items.size();
  }
  EXPECT_GT(pointsSpared, 300U * 60);
}

} // namespace
} // namespace kerf::polygon
