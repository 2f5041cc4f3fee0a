#include "BlockGrid/Smoothing/Barrier.h"

namespace kerf
{

BarrierSolver::BarrierSolver(const GridHierarchy& hierarchy, int level, GridMultigrid& multigrid,
                             Progress& progress)
  : m_level(level)
  , m_energy(hierarchy.levels[level])
  , m_multigrid(multigrid)
  , m_progress(progress)
{
}

GridEnergy::Value BarrierSolver::step(Positions& positions, const CornerEnergy& corner,
                                      const GridEnergy::Value& before)
{
  const NodeVectors forces = m_energy.linearise(positions, corner, m_multigrid.matrix(m_level));
  const NodeVectors direction = m_multigrid.solve(m_level, forces, m_progress);
  const double slope = dotProduct(forces, direction);
  Positions trial(positions.size());
  for (int halvings = 0; halvings < 30 && slope > 1e-14 * before.energy; ++halvings)
  {
    const double length = std::ldexp(1.0, -halvings);
    inParallel(static_cast<int>(trial.size()), 8192,
               [&](int k) { trial[k] = positions[k] + length * direction[k]; });
    const GridEnergy::Value after = m_energy.evaluate(trial, corner);
    if (after.energy < before.energy - 0.1 * length * slope)
    {
      positions.swap(trial);
      return after;
    }
  }
  return before;
}

bool BarrierSolver::untangle(Positions& positions, int patience)
{
  CornerEnergy corner{.holdsLayers = false, .softness = 1.0};
  double least = m_energy.evaluate(positions, corner).leastDeterminant;
  corner.softness = std::max(0.05, -least / 2);
  double best = least;
  for (int steps = 0, stalls = 0; least <= 1e-9 && stalls < patience && steps < 10 * patience;
       ++steps)
  {
    const GridEnergy::Value before = m_energy.evaluate(positions, corner);
    const GridEnergy::Value after = step(positions, corner, before);
    least = after.leastDeterminant;
    stalls = least > 0.95 * best ? 0 : stalls + 1;
    best = std::max(best, least);
    // Once the grid has settled, the barrier hardens so that the worst corner costs 1 / 0.7 as
    // much.
    if (after.energy > 0.8 * before.energy)
    {
      const double c = 0.7 * corner.softened(least);
      corner.softness = std::max(2 * std::sqrt(c * std::max(c - least, 0.0)), 1e-12);
    }
  }
  return least > 0;
}

void BarrierSolver::optimise(Positions& positions, const CornerEnergy& corner, int maxSteps,
                             double doneAtEnd)
{
  GridEnergy::Value value = m_energy.evaluate(positions, corner);
  for (int steps = 0; steps < maxSteps; ++steps)
  {
    m_progress.report(doneAtEnd * (maxSteps + steps + 1) / (2 * maxSteps + 1));
    const double before = value.energy;
    value = step(positions, corner, value);
    if (value.energy > (1 - 1e-5) * before)
    {
      break;
    }
  }
}

} // namespace kerf
