#pragma once

#include "BlockGrid/Smoothing/NodeMatrix.h"

namespace kerf
{

/// Gauss-Seidel on whole grid lines, across block borders and cuts. Solving a line at a time keeps
/// multigrid quick where cells are a million times as long as they are high.
class LineSmoother
{
public:
  LineSmoother(const GridLevel& level, const NodeMatrix& matrix);

  /// Call this whenever the entries of `matrix` have changed.
  void factor(const NodeMatrix& matrix);

  /// Improves `x` in `matrix` x = `b`. A sweep and one `backward` make a symmetric operator.
  void sweep(const NodeMatrix& matrix, const NodeVectors& b, NodeVectors& x, bool backward) const;

private:
  void traceLines(const GridLevel& level, const NodeMatrix& matrix);
  void relax(const NodeMatrix& matrix, int line, const NodeVectors& b, NodeVectors& x) const;

  IndexLists m_lines;
  std::vector<std::vector<int>> m_colours;

  /// A node's part in the block LDL' factors of its line.
  struct Factor
  {
    Eigen::Matrix2d multiplier; ///< Of the node before it.
    Eigen::Matrix2d inversePivot;
  };
  std::vector<Factor> m_factors;
};

} // namespace kerf
