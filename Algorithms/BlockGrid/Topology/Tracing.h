#pragma once

#include "BlockGrid/Topology/Curves.h"

#include <map>

namespace kerf
{

/// Two nodes, the lower first.
using NodePair = std::pair<int, int>;

inline NodePair nodePair(int a, int b)
{
  return {std::min(a, b), std::max(a, b)};
}

/// What the user's curves say of an edge.
enum class EdgeKind : unsigned char
{
  Inner, ///< Nothing.
  Cut,   ///< It has two index images, and the grid runs on across it.
  Wall   ///< It bounds the domain, on one side or both.
};

/// A shell and then its holes. The domain lies to the left, in the plane and in index space.
struct IndexedRegion
{
  std::vector<Stations> loops;
  bool mirrored = false; ///< The user's indices were left-handed, and i has been negated.
};

struct TracedBoundary
{
  std::vector<Station> nodes; ///< One station for each node.
  std::map<NodePair, EdgeKind> edges;
  std::vector<IndexedRegion> regions;
  std::vector<Stations> walls; ///< The open curves, with the user's indices.
};

/// Finds the cuts, holes and directions. Where a loop starts and which way it runs leave no trace.
/// Throws InputError, naming the rows, if the boundary crosses itself or a corner must fold.
TracedBoundary traceBoundary(NodeCurves curves);

/// The quarter turns to the left that `loop` makes in index space at its station `k`.
/// The tip of a slit is -2.
int indexTurnAt(const Stations& loop, std::size_t k);

} // namespace kerf
