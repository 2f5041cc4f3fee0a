#include "BlockGrid/Smoothing/Placement.h"

#include "BlockGrid/Filling/Borders.h"
#include "BlockGrid/Filling/Filling.h"
#include "BlockGrid/Filling/Targets.h"
#include "BlockGrid/Smoothing/Barrier.h"

namespace kerf
{
namespace
{

/// Chords cost more than in proportion to the cells, so larger grids are filled on a coarse level.
constexpr int mostCellsToFill = 20'000;

/// It brings the worst corner at a blunt tail within 0.05 of a fair one, and Newton's steps stay
/// long.
constexpr double skewStiffness = 30;

/// The coarsest level down to which every level has a sound boundary.
int coarsestSoundLevel(const GridHierarchy& hierarchy)
{
  int level = 0;
  while (level + 1 < std::ssize(hierarchy.levels) && hasSoundBoundary(hierarchy.levels[level + 1]))
  {
    ++level;
  }
  return level;
}

/// A level that starts from a good coarser one needs few steps, and on a small one they are cheap.
int affordableSteps(const GridLevel& level, int least, int most)
{
  return std::clamp(1'500'000 / level.cellCount(), least, most);
}

class CoarseToFine
{
public:
  CoarseToFine(const GridHierarchy& hierarchy, GridSmoothing smoothing, Progress& progress)
    : m_hierarchy(hierarchy)
    , m_smoothing(smoothing)
    , m_progress(progress)
    , m_multigrid(hierarchy)
  {
  }

  Positions run(int start, Positions positions)
  {
    for (int level = start; level >= 0; --level)
    {
      m_progress.report(doneAfter(level) / 2);
      if (level < start)
      {
        positions = refinePositions(m_hierarchy, level, positions);
      }
      improve(level, positions);
    }
    if (m_smoothing == GridSmoothing::Optimal)
    {
      fairAcrossBorders(m_hierarchy.levels[0], positions);
    }
    return positions;
  }

private:
  /// Small levels take more steps, so time grows about as the root of the cells.
  [[nodiscard]] double doneAfter(int level) const
  {
    return std::sqrt(double(m_hierarchy.levels[level].cellCount()) /
                     m_hierarchy.levels[0].cellCount());
  }

  void improve(int level, Positions& positions)
  {
    const GridLevel& grid = m_hierarchy.levels[level];
    if (m_smoothing == GridSmoothing::None && cellsBelow(grid, positions, 1e-9).empty() &&
        keepsWallLayers(grid, positions))
    {
      return;
    }
    BarrierSolver solver(m_hierarchy, level, m_multigrid, m_progress);
    if (solver.untangle(positions, level == 0 ? affordableSteps(grid, 15, 50) : 10))
    {
      // Cells that are barely unfolded would fold again on the next level.
      solver.optimise(
        positions, {.skewStiffness = m_smoothing == GridSmoothing::Optimal ? skewStiffness : 0.0},
        m_smoothing == GridSmoothing::None && keepsWallLayers(grid, positions)
          ? 2
          : affordableSteps(grid, 2, 40),
        doneAfter(level));
    }
  }

  const GridHierarchy& m_hierarchy;
  GridSmoothing m_smoothing;
  Progress& m_progress;
  GridMultigrid m_multigrid;
};

} // namespace

int levelToFill(const GridHierarchy& hierarchy)
{
  const int coarsest = coarsestSoundLevel(hierarchy);
  int level = 0;
  while (level < coarsest && hierarchy.levels[level].cellCount() > mostCellsToFill)
  {
    ++level;
  }
  return level;
}

Positions placeNodes(const GridHierarchy& hierarchy, GridSmoothing smoothing, Progress& progress)
{
  CoarseToFine refinement(hierarchy, smoothing, progress);
  const int coarsest = coarsestSoundLevel(hierarchy);
  if (smoothing == GridSmoothing::None)
  {
    const int level = levelToFill(hierarchy);
    Positions filled = fillBlocks(hierarchy.levels[level], progress).positions;
    if (cellsBelow(hierarchy.levels[level], filled, 1e-3).empty() &&
        keepsWallLayers(hierarchy.levels[level], filled))
    {
      return refinement.run(level, std::move(filled));
    }
  }
  return refinement.run(coarsest, fillBlocks(hierarchy.levels[coarsest], progress).positions);
}

} // namespace kerf
