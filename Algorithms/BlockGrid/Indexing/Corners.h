#pragma once

#include "BlockGrid/Indexing/OutlineMesh.h"

namespace kerf
{

/// How the grid lies in a region.
struct CornerPlan
{
  /// By vertex: the way that its edge runs in index space, in quarter turns from +i.
  /// The vertex is a corner if the edge before it has another heading, modulo 4.
  std::vector<int> headings;
  Eigen::VectorXd angles; ///< By vertex: the direction of +i in the plane, smooth over the region.
  double cost = 0.0;
};

/// Ways to place the corners, the most promising first. A ring that has marks keeps them, and
/// gets more corners only if it needs them.
///
/// A plan's cost adds up how far the outline strays from the grid's directions, how fast those
/// turn, and how badly each corner suits its angle. Headings and angles are improved in turn.
std::vector<CornerPlan> planCorners(const OutlineMesh& mesh, double cellSize);

} // namespace kerf
