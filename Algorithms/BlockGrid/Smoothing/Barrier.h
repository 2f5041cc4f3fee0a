#pragma once

#include "BlockGrid/Smoothing/Energy.h"
#include "BlockGrid/Smoothing/Multigrid.h"

namespace kerf
{

/// Moves the nodes of one level by Newton's method on the barrier energy.
class BarrierSolver
{
public:
  BarrierSolver(const GridHierarchy& hierarchy, int level, GridMultigrid& multigrid,
                Progress& progress);

  /// Hardens the barrier step by step until no cell is folded. Returns whether that was reached.
  /// It gives up after `patience` steps in which the worst corner has not improved.
  bool untangle(Positions& positions, int patience);

  /// Lowers the energy of an unfolded grid, which stays unfolded.
  /// Its steps take the progress from half of `doneAtEnd` to all of it.
  void optimise(Positions& positions, const CornerEnergy& corner, int maxSteps, double doneAtEnd);

private:
  /// Takes one step from `positions`, whose energy is `before`, and returns the new value.
  GridEnergy::Value step(Positions& positions, const CornerEnergy& corner,
                         const GridEnergy::Value& before);

  int m_level;
  GridEnergy m_energy;
  GridMultigrid& m_multigrid;
  Progress& m_progress;
};

} // namespace kerf
