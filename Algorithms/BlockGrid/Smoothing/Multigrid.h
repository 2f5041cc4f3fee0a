#pragma once

#include "BlockGrid/Filling/Hierarchy.h"
#include "BlockGrid/Smoothing/NodeMatrix.h"

#include <memory>

namespace kerf
{

/// Solves for the displacements of the nodes on any level of a hierarchy, by conjugate gradients
/// with a V-cycle over the coarser levels. A level gets its memory when it is first used.
class GridMultigrid
{
public:
  explicit GridMultigrid(const GridHierarchy& hierarchy);
  ~GridMultigrid();

  /// The matrix of `level`, for the caller to fill. It must become positive definite.
  NodeMatrix& matrix(int level);

  /// Stops when the error in the matrix's norm has fallen to about a tenth.
  NodeVectors solve(int level, const NodeVectors& b, Progress& progress);

private:
  struct Stage;
  Stage& stage(int level);
  [[nodiscard]] bool isSolvedDirectly(int level) const;
  void prepare(int level);
  void cycle(int level, const NodeVectors& b, NodeVectors& x);

  const GridHierarchy& m_hierarchy;
  std::vector<std::unique_ptr<Stage>> m_stages;
};

} // namespace kerf
