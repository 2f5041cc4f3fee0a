#include "Meshing.h"
#include "RandomCases.h"

#include "Domain/Walls/WallsDomain.h"

#include <barrier>
#include <map>
#include <set>
#include <thread>

namespace kerf
{
namespace
{

/// Ranks that are threads.
class ThreadTeam : public Team
{
public:
  struct Table
  {
    std::vector<std::span<const std::byte>> offers;
    std::barrier<> barrier;
  };

  ThreadTeam(Table& table, int rank)
    : m_table(table)
    , m_rank(rank)
  {
  }
  [[nodiscard]] int rank() const override { return m_rank; }
  [[nodiscard]] int size() const override { return static_cast<int>(m_table.offers.size()); }

protected:
  std::vector<std::byte> gatherBytes(std::span<const std::byte> bytes) override
  {
    m_table.offers[m_rank] = bytes;
    m_table.barrier.arrive_and_wait();
    std::vector<std::byte> all;
    for (const auto offer : m_table.offers)
    {
      all.insert(all.end(), offer.begin(), offer.end());
    }
    m_table.barrier.arrive_and_wait();
    return all;
  }

private:
  Table& m_table;
  int m_rank;
};

std::vector<CutCellMesh> meshOnRanks(const Domain& domain, const CutCellOptions& options, int ranks,
                                     int ghostLayers)
{
  ThreadTeam::Table table = {std::vector<std::span<const std::byte>>(ranks), std::barrier<>(ranks)};
  std::vector<CutCellMesh> parts(ranks);
  std::vector<std::jthread> threads(ranks);
  for (int rank = 0; rank < ranks; ++rank)
  {
    threads[rank] = std::jthread(
      [&, rank]
      {
        ThreadTeam team(table, rank);
        Progress progress;
        parts[rank] = meshCutCells(domain, options, team, ghostLayers, progress);
      });
  }
  threads.clear();
  return parts;
}

TEST(CutCell, RanksMakeTheCellsThatOneDoes)
{
  const SceneDomain domain(
    parseScene("material a = sphere(0.2,0.1,0, 0.6)\n"
               "material b = rotate(box(-0.6,-0.4,-0.3, 0.3,0.4,0.3), 1,2,3, 30)",
               0));
  const CutCellMesh whole = meshOf(domain, inUnitBox(3));
  const std::multiset<double> volumes(whole.volume.begin(), whole.volume.end());
  for (const int ranks : {2, 3})
  {
    std::multiset<double> found;
    std::map<Id, Vec3> points;
    std::map<Id, double> cells;
    for (const CutCellMesh& part : meshOnRanks(domain, inUnitBox(3), ranks, ranks - 2))
    {
      EXPECT_EQ(part.summary, whole.summary);
      const auto own = std::ranges::count(part.isGhostCell, 0);
      EXPECT_LT(static_cast<double>(own), 1.3 * static_cast<double>(volumes.size()) / ranks);
      EXPECT_EQ(own < std::ssize(part.volume), ranks == 3);
      for (std::size_t cell = 0; cell < part.volume.size(); ++cell)
      {
        ASSERT_EQ(cells.try_emplace(part.globalCellIds[cell], part.volume[cell]).first->second,
                  part.volume[cell]);
        if (part.isGhostCell[cell] == 0)
        {
          found.insert(part.volume[cell]);
        }
      }
      for (std::size_t k = 0; k < part.cells.points.size(); ++k)
      {
        ASSERT_TRUE(
          points.try_emplace(part.globalPointIds[k], part.cells.points[k]).first->second ==
          part.cells.points[k]);
      }
    }
    EXPECT_TRUE(found == volumes);
    EXPECT_EQ(cells.size(), volumes.size());
    EXPECT_EQ(points.size(), whole.cells.points.size()); // A crack would add points.
  }
}

/// A low limit takes these up to the last rung.
TEST(CutCell, RanksAgreeOnHardCases)
{
  for (unsigned seed = 0; seed < setting("KERF_RANKED", 10); ++seed)
  {
    SCOPED_TRACE(seed);
    RandomCase random = randomCase(seed);
    random.options.boundaryLevel = seed % 5 == 0 ? 1 : 2;
    random.options.extraLevels = 0;
    random.options.maxNonOrthogonality = seed % 5 == 0 ? 40 : 65;
    const CutCellMesh whole = meshOf(*random.domain, random.options);
    std::multiset<double> found;
    for (const CutCellMesh& part : meshOnRanks(*random.domain, random.options, 3, 0))
    {
      EXPECT_EQ(part.summary, whole.summary);
      found.insert(part.volume.begin(), part.volume.end());
    }
    EXPECT_TRUE(found == std::multiset<double>(whole.volume.begin(), whole.volume.end()));
  }
}

TEST(CutCell, RanksAgreeOnSheetsKeptRegionsSidesAndLayers)
{
  const TriangleSoup wall = {{{-2, -2, -0.5},
                              {2, -2, 0.1},
                              {2, 2, 0.5},
                              {-2, 2, -0.1},
                              {-0.5, -0.4, 0.4},
                              {0.6, 0.1, 0.5},
                              {0, 0.5, -0.7}},
                             {{0, 1, 2}, {0, 2, 3}, {4, 5, 6}},
                             {0, 0, 1},
                             {"floor", "sail"}};
  Progress progress;
  const WallsDomain walls({{"walls", wall}}, progress, {.needsVolume = false});
  const SceneDomain balls(parseScene("material a = repeat(sphere(0,0,0, 0.6), 2,2,2)", 0),
                          cube(-1, 1));
  std::vector<std::pair<const Domain*, CutCellOptions>> cases(6, {&walls, inUnitBox(3)});
  cases[1].second.keepPoints = {{0.9, 0.9, 0.9}};
  cases[2].second.emptyAxis = 1;
  cases[4].second.layers = 2;
  cases[5] = {&balls, inUnitBox(2)};
  cases[5].second.layers = 3;
  cases[3].first = &balls;
  cases[3].second.periodic = {true, true, false};
  for (const auto& [domain, options] : cases)
  {
    const CutCellMesh whole = meshOf(*domain, options);
    std::multiset<double> found;
    std::set<Id> points;
    for (const CutCellMesh& part : meshOnRanks(*domain, options, 3, 0))
    {
      EXPECT_EQ(part.summary, whole.summary);
      found.insert(part.volume.begin(), part.volume.end());
      points.insert(part.globalPointIds.begin(), part.globalPointIds.end());
    }
    EXPECT_TRUE(found == std::multiset<double>(whole.volume.begin(), whole.volume.end()));
    EXPECT_EQ(points.size(), whole.cells.points.size());
  }
}

} // namespace
} // namespace kerf
