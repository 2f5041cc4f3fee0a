#include "CutCell/Conditioning/Conditioning.h"

#include "Core/Parallel.h"
#include "CutCell/Conditioning/Corners.h"
#include "CutCell/Conditioning/Pockets.h"
#include "CutCell/Conditioning/Repair.h"
#include "CutCell/Conditioning/Sweep.h"
#include "CutCell/Conditioning/Tidying.h"

#include <tbb/parallel_sort.h>

namespace kerf::cutcell
{
namespace
{

// A change can leave a lesser flaw beside it, so a stage sweeps over the cells up to this many
// times.
constexpr int sweepsOfRung = 4;
constexpr int sweepsOfForcedRung = 16;
constexpr int sweepsOfOthers = 2;

/// Just below the least penalty of a failure.
constexpr double failing = 0.999 * Judge::failure;

// The longer a search takes, the smaller the share of the cut cells that may get it. On a clean
// part that is every cell that needs it. Elsewhere it is the worst, and the time stays bounded.
constexpr double shareForBrief = 0.04;
constexpr double shareForThorough = 0.004;
constexpr double shareForSteps = 0.001;
constexpr double shareForBending = 0.0002;

// Failures get more, since one that is cured needs no later rung.
constexpr double shareForThoroughCure = 0.015;
constexpr double shareForCureInSteps = 0.0075;

/// However small the mesh, this many failing cells get every search that follows the geometry.
constexpr double fewCells = 16;

/// Within the limits, a repair in steps is for faces that are a third of the way to one, or more.
constexpr double worthSteps = 0.1;
/// A surface may move for those that are a sixth of the way.
constexpr double worthBending = 0.025;

/// A thorough search cannot lower the worst if more cells than get it are half way to a limit.
constexpr double beyondPolish = 0.25;

/// Every wall face that is more than half way to what will hardly bear layers gets a search.
constexpr double worthAsWall = 0.25;

// A pocket is a speck only if it has few cells, and few beside the whole mesh.
constexpr double largestPocket = 64;
constexpr double pocketShare = 0.01;

class Conditioner
{
public:
  Conditioner(JudgedMesh& mesh, const CutCellOptions& options, const Partition& partition,
              Team& team, Progress& progress)
    : m_mesh(mesh)
    , m_options(options)
    , m_partition(partition)
    , m_team(team)
    , m_progress(progress)
    , m_sweeper(mesh, progress)
    , m_flawed(
        unsettledWhere([&](Index cell) { return m_mesh.worstPenaltyOf(cell) > Judge::notable; }))
    , m_cutCells(countOwn(cellsWhere([&](Index cell) { return m_mesh.pieces[cell].isCut; })))
  {
  }

  void warpAtFeatures()
  {
    sweep(flawedAbove(failing),
          [&](Edit& edit, Index cell) { weldTouchingCorners(edit, cell, m_options); });
    sweep(unsettledWhere([&](Index cell)
                         { return m_mesh.pieces[cell].isCut && hasShortEdge(m_mesh, cell); }),
          [&](Edit& edit, Index cell) { collapseShortEdges(edit, cell, m_options); });
    sweep(flawedAbove(failing),
          [&](Edit& edit, Index cell) { warpFailingCell(edit, cell, m_options); });
  }

  void repairAlongGeometry()
  {
    repair(Rung::Brief, failing);
    if (countOwn(flawedAbove(failing)) <= shareForThoroughCure * m_cutCells + 2 * fewCells)
    {
      repair(Rung::Thorough, failing);
    }
    cureFewInSteps();
  }

  void simplifyWhatStillFails()
  {
    for (const Rung rung : {Rung::Slight, Rung::Coarse, Rung::Forced})
    {
      repair(rung, failing);
    }
    cureFewInSteps(); // On rough input, only now are they few.
  }

  void restoreCorners(const Domain& domain)
  {
    const auto isBevelled = [&](Index cell)
    {
      const Piece& piece = m_mesh.pieces[cell];
      return !piece.isCurved && (piece.leavesPlanes || piece.simplified == Simplified::Reshaped ||
                                 piece.simplified == Simplified::Reassigned);
    };
    const std::vector<Index> cells = cellsWhere(isBevelled);
    if (m_options.sharpFeatures && countOwn(cells) <= shareForThorough * m_cutCells + 4 * fewCells)
    {
      tbb::enumerable_thread_specific<Sounder> sounders([&]
                                                        { return Sounder(domain, m_mesh.frame); });
      sweep(cells, [&](Edit& edit, Index cell)
            { restoreCorner(edit, cell, sounders.local(), m_options); });
    }
  }

  void mergeSmallCells()
  {
    for (int round = 0; round < sweepsOfOthers; ++round)
    {
      sweep(unsettledWhere([&](Index cell)
                           { return m_mesh.volumeFractionOf(cell) < m_options.minVolumeFraction; }),
            [&](Edit& edit, Index cell) { mergeIfSmall(edit, cell, m_options); });
    }
  }

  void makeSliceable()
  {
    m_mesh.watchesSlicing = true;
    const auto findUnsliceable = [&](Index cell) { return m_mesh.countClashes(cell) > 0; };
    std::ranges::copy(unsettledWhere(findUnsliceable), std::back_inserter(m_flawed));
    repair(Rung::Brief, failing);
    if (countOwn(flawedAbove(failing)) <= shareForSteps * m_cutCells + fewCells)
    {
      repair(Rung::Thorough, failing);
    }
  }

  void fitWallsForLayers()
  {
    if (m_mesh.awaitsLayers)
    {
      repair(Rung::Brief, worthAsWall);
      repair(Rung::Thorough, 3 * worthAsWall);
    }
  }

  void polish()
  {
    repair(Rung::Brief, penaltyOfWorst(shareForBrief));
    const double worst = penaltyOfWorst(shareForThorough);
    if (worst > beyondPolish)
    {
      return;
    }
    repair(Rung::Thorough, worst);
    takeSteps(std::max(worthSteps, penaltyOfWorst(shareForSteps)));
    // Planes stay exact. A tight curve is not, and may give a little for the few worst cells.
    const double least = std::max(worthBending, penaltyOfWorst(shareForBending));
    std::vector<Index> cells = flawedAbove(least);
    std::erase_if(cells, [&](Index cell) { return !m_mesh.pieces[cell].isCurved; });
    sweep(cells,
          [&](Edit& edit, Index cell) { repairCell(edit, cell, Rung::Slight, least, m_options); });
  }

  void dropSpecks()
  {
    dropPockets(m_mesh, static_cast<std::size_t>(std::min(largestPocket, pocketShare * m_cutCells)),
                m_progress);
  }

private:
  template <typename Test>
  std::vector<Index> cellsWhere(const Test& test)
  {
    return gather<Index>(m_mesh.pieces.size(), 2048, m_progress,
                         [&](Index cell, std::vector<Index>& found) {
                           m_mesh.pieces[cell].useCount > 0 && test(cell) ? found.push_back(cell)
                                                                          : void();
                         });
  }

  /// For a test that the screening has made of every settled cell.
  template <typename Test>
  std::vector<Index> unsettledWhere(const Test& test)
  {
    return cellsWhere([&](Index cell) { return !m_mesh.isSettled(cell) && test(cell); });
  }

  [[nodiscard]] bool isAbove(Index cell, double penalty) const
  {
    return m_mesh.worstPenaltyOf(cell) > penalty || m_mesh.cellStates[cell].clashes > 0;
  }

  std::vector<Index> flawedAbove(double penalty)
  {
    tbb::parallel_sort(m_flawed);
    m_flawed.erase(std::unique(m_flawed.begin(), m_flawed.end()), m_flawed.end());
    m_flawed = above(m_flawed, Judge::notable);
    return above(m_flawed, penalty);
  }

  std::vector<Index> above(const std::vector<Index>& cells, double penalty)
  {
    return gather<Index>(cells.size(), 512, m_progress,
                         [&](std::size_t k, std::vector<Index>& found)
                         { isAbove(cells[k], penalty) ? found.push_back(cells[k]) : void(); });
  }

  [[nodiscard]] bool isOwn(Index cell) const
  {
    return m_partition.ownerOf(m_mesh.pieces[cell].origin) == m_team.rank();
  }

  /// How many of these cells there are on all ranks together, without their halos.
  double countOwn(const std::vector<Index>& cells)
  {
    const auto own = std::ranges::count_if(cells, [&](Index cell) { return isOwn(cell); });
    return static_cast<double>(m_team.sum(std::vector{own})[0]);
  }

  /// A penalty above which there are no more cells than this share of the cut ones.
  double penaltyOfWorst(double share)
  {
    // How many cells are above each of some penalties, which double from one to the next.
    std::vector<std::int64_t> above(
      static_cast<std::size_t>(std::log2(Judge::failure / Judge::notable)));
    const std::vector<Index> cells = flawedAbove(Judge::notable);
    std::vector<double> penalties(cells.size());
    forEach(cells.size(), 512, m_progress,
            [&](std::size_t k)
            { penalties[k] = isOwn(cells[k]) ? m_mesh.worstPenaltyOf(cells[k]) : 0.0; });
    for (const double penalty : penalties)
    {
      for (int k = 0; k < std::ssize(above) && penalty > std::ldexp(Judge::notable, k); ++k)
      {
        ++above[k];
      }
    }
    const auto isTooMany = [&](std::int64_t count)
    { return static_cast<double>(count) > share * m_cutCells; };
    return std::ldexp(Judge::notable,
                      static_cast<int>(std::ranges::count_if(m_team.sum(above), isTooMany)));
  }

  std::vector<Index> sweep(const std::vector<Index>& cells, const Sweeper::Visit& visit)
  {
    std::vector<Index> changed = m_sweeper.sweep(cells, visit);
    m_flawed.insert(m_flawed.end(), changed.begin(), changed.end());
    return changed;
  }

  void repair(Rung rung, double least)
  {
    std::vector<Index> cells = flawedAbove(least);
    for (int left = rung == Rung::Forced ? sweepsOfForcedRung : sweepsOfRung;
         left > 0 && !cells.empty(); --left)
    {
      cells = above(sweep(cells, [&](Edit& edit, Index cell)
                          { repairCell(edit, cell, rung, least, m_options); }),
                    least);
    }
  }

  void cureFewInSteps()
  {
    if (countOwn(flawedAbove(failing)) <= shareForCureInSteps * m_cutCells + fewCells)
    {
      takeSteps(failing);
    }
  }

  void takeSteps(double least)
  {
    for (int round = 0; round < sweepsOfOthers; ++round)
    {
      sweep(flawedAbove(least),
            [&](Edit& edit, Index cell) { repairInSteps(edit, cell, least, m_options); });
    }
  }

  JudgedMesh& m_mesh;
  const CutCellOptions& m_options;
  const Partition& m_partition;
  Team& m_team;
  Progress& m_progress;
  Sweeper m_sweeper;
  std::vector<Index> m_flawed; ///< At least one cell at each notable flaw, and others.
  double m_cutCells;           ///< On all ranks.
};

} // namespace

void conditionCells(JudgedMesh& mesh, const Domain& domain, const CutCellOptions& options,
                    const Partition& partition, Team& team, Progress& progress)
{
  Conditioner conditioner(mesh, options, partition, team, progress);
  conditioner.warpAtFeatures();
  conditioner.repairAlongGeometry();
  conditioner.restoreCorners(domain);
  conditioner.simplifyWhatStillFails();
  conditioner.restoreCorners(domain);
  conditioner.mergeSmallCells();
  conditioner.fitWallsForLayers();
  conditioner.makeSliceable();
  conditioner.polish();
  conditioner.dropSpecks();
}

} // namespace kerf::cutcell
