#include "BlockGrid/Smoothing/Multigrid.h"

#include "BlockGrid/Smoothing/LineSmoother.h"

#include <Eigen/SparseCholesky>

#include <limits>
#include <optional>

namespace kerf
{

class DirectNodeSolver
{
public:
  void factor(const NodeMatrix& matrix)
  {
    std::vector<Eigen::Triplet<double>> triplets;
    for (int row = 0; row < matrix.columns.size(); ++row)
    {
      for (int axis = 0; axis < 2 && matrix.columns[row].empty(); ++axis)
      {
        triplets.emplace_back(2 * row + axis, 2 * row + axis, 1.0);
      }
      for (std::int64_t k = matrix.columns.starts[row]; k < matrix.columns.starts[row + 1]; ++k)
      {
        for (int part = 0; part < 4 && matrix.columns.items[k] <= row; ++part)
        {
          triplets.emplace_back(2 * row + part % 2, 2 * matrix.columns.items[k] + part / 2,
                                matrix.entries[k](part));
        }
      }
    }
    Eigen::SparseMatrix<double> lower(2 * matrix.columns.size(), 2 * matrix.columns.size());
    lower.setFromTriplets(triplets.begin(), triplets.end());
    if (!std::exchange(m_isAnalysed, true))
    {
      m_factors.analyzePattern(lower);
    }
    m_factors.factorize(lower);
  }

  void solve(const NodeVectors& b, NodeVectors& x) const
  {
    if (m_factors.info() == Eigen::Success)
    {
      Eigen::VectorXd::Map(x[0].data(), 2 * std::ssize(x)) =
        m_factors.solve(Eigen::VectorXd::Map(b[0].data(), 2 * std::ssize(b)));
    }
  }

private:
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> m_factors;
  bool m_isAnalysed = false;
};

namespace
{

/// For each movable coarse node, the places 4 n + k at which it is parent k of fine node n.
IndexLists childrenOf(const std::vector<Parents>& parents, const GridLevel& coarse)
{
  std::vector<int> keys(4 * parents.size());
  for (std::size_t place = 0; place < keys.size(); ++place)
  {
    const int node = parents[place / 4].nodes[place % 4];
    keys[place] = parents[place / 4].weights[place % 4] > 0 && coarse.roles[node] != NodeRole::Fixed
                    ? node
                    : -1;
  }
  return placesByKey(keys, coarse.nodeCount());
}

/// Sets one row of the Galerkin product P' A P.
void coarsenRow(const NodeMatrix& fine, const std::vector<Parents>& parents,
                std::span<const int> children, int row, NodeMatrix& coarse)
{
  std::fill_n(coarse.entries.begin() + coarse.columns.starts[row], coarse.columns[row].size(),
              Eigen::Matrix2d::Zero());
  for (const int child : children)
  {
    const double weight = parents[child / 4].weights[child % 4];
    for (std::int64_t k = fine.columns.starts[child / 4]; k < fine.columns.starts[child / 4 + 1];
         ++k)
    {
      const auto& [nodes, weights] = parents[fine.columns.items[k]];
      for (int parent = 0; parent < 4; ++parent)
      {
        if (const std::int64_t entry = weights[parent] > 0 ? coarse.find(row, nodes[parent]) : -1;
            entry >= 0)
        {
          coarse.entries[entry] += weight * weights[parent] * fine.entries[k];
        }
      }
    }
  }
}

constexpr int nodesPerTask = 4096;
constexpr int maxCycles = 20;

} // namespace

struct GridMultigrid::Stage
{
  explicit Stage(const GridLevel& level)
    : matrix(level)
  {
  }

  NodeMatrix matrix;
  std::optional<DirectNodeSolver> direct;
  std::optional<LineSmoother> smoother;
  int cyclesOnOldFactors = std::numeric_limits<int>::max(); ///< In the last solve.
  IndexLists children;
  NodeVectors residual;
  NodeVectors coarseResidual;
  NodeVectors correction;
};

GridMultigrid::GridMultigrid(const GridHierarchy& hierarchy)
  : m_hierarchy(hierarchy)
  , m_stages(hierarchy.levels.size())
{
}

GridMultigrid::~GridMultigrid() = default;

NodeMatrix& GridMultigrid::matrix(int level)
{
  return stage(level).matrix;
}

bool GridMultigrid::isSolvedDirectly(int level) const
{
  return level + 1 == std::ssize(m_stages) || m_hierarchy.levels[level].cellCount() <= 400;
}

GridMultigrid::Stage& GridMultigrid::stage(int level)
{
  if (m_stages[level])
  {
    return *m_stages[level];
  }
  const GridLevel& fine = m_hierarchy.levels[level];
  Stage& made = *(m_stages[level] = std::make_unique<Stage>(fine));
  if (isSolvedDirectly(level))
  {
    made.direct.emplace();
    return made;
  }
  const GridLevel& coarse = m_hierarchy.levels[level + 1];
  made.smoother.emplace(fine, made.matrix);
  made.children = childrenOf(m_hierarchy.parents[level], coarse);
  made.residual.resize(fine.nodeCount());
  made.coarseResidual.resize(coarse.nodeCount());
  made.correction.resize(coarse.nodeCount());
  return made;
}

void GridMultigrid::prepare(int level)
{
  Stage& here = stage(level);
  if (here.direct)
  {
    here.direct->factor(here.matrix);
  }
  else if (here.smoother)
  {
    here.smoother->factor(here.matrix);
    NodeMatrix& coarse = matrix(level + 1);
    inParallel(
      here.children.size(), nodesPerTask / 4,
      [&](int row)
      { coarsenRow(here.matrix, m_hierarchy.parents[level], here.children[row], row, coarse); });
    prepare(level + 1);
  }
}

void GridMultigrid::cycle(int level, const NodeVectors& b, NodeVectors& x)
{
  Stage& here = stage(level);
  std::ranges::fill(x, Vec2::Zero());
  if (here.direct)
  {
    here.direct->solve(b, x);
  }
  if (!here.smoother)
  {
    return;
  }
  const std::vector<Parents>& parents = m_hierarchy.parents[level];
  here.smoother->sweep(here.matrix, b, x, false);
  inParallel(here.matrix.columns.size(), nodesPerTask,
             [&](int node) { here.residual[node] = b[node] - here.matrix.rowTimes(node, x); });
  inParallel(here.children.size(), nodesPerTask,
             [&](int node)
             {
               here.coarseResidual[node].setZero();
               for (const int child : here.children[node])
               {
                 here.coarseResidual[node] +=
                   parents[child / 4].weights[child % 4] * here.residual[child / 4];
               }
             });
  cycle(level + 1, here.coarseResidual, here.correction);
  inParallel(here.matrix.columns.size(), nodesPerTask,
             [&](int node)
             {
               for (int k = 0; k < 4; ++k)
               {
                 x[node] += parents[node].weights[k] * here.correction[parents[node].nodes[k]];
               }
             });
  here.smoother->sweep(here.matrix, b, x, true);
}

NodeVectors GridMultigrid::solve(int level, const NodeVectors& b, Progress& progress)
{
  // Where many blocks keep the coarsest level large, its factors serve until they fit badly.
  Stage& here = stage(level);
  const bool reusesFactors =
    here.direct && m_hierarchy.levels[level].cellCount() > 2000 && here.cyclesOnOldFactors < 6;
  if (!reusesFactors)
  {
    prepare(level);
  }
  here.cyclesOnOldFactors = 0;
  const NodeMatrix& a = matrix(level);
  const int count = a.columns.size();
  NodeVectors x(count, Vec2::Zero());
  NodeVectors residual = b;
  NodeVectors direction = x;
  NodeVectors work(count);
  double size = 1.0;
  double gained = 0.0;
  for (int cycles = 0; cycles < (here.direct && !reusesFactors ? 1 : maxCycles); ++cycles)
  {
    ++here.cyclesOnOldFactors;
    progress.check();
    cycle(level, residual, work);
    const double sizeBefore = std::exchange(size, dotProduct(residual, work));
    inParallel(count, nodesPerTask,
               [&](int k) { direction[k] = work[k] + size / sizeBefore * direction[k]; });
    inParallel(count, nodesPerTask, [&](int k) { work[k] = a.rowTimes(k, direction); });
    const double step = size / dotProduct(direction, work);
    if (!(size > 0 && step > 0 && std::isfinite(step)))
    {
      break;
    }
    inParallel(count, nodesPerTask,
               [&](int k)
               {
                 x[k] += step * direction[k];
                 residual[k] -= step * work[k];
               });
    if (step * size < 0.03 * (gained += step * size))
    {
      break;
    }
  }
  return x;
}

} // namespace kerf
