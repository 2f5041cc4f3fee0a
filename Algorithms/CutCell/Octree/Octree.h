#pragma once

#include "Core/Progress.h"
#include "CutCell/Octree/Frame.h"

#include <functional>
#include <vector>

namespace kerf::cutcell
{

/// An octree in one array. Node 0 is the root, and the eight children of a node are consecutive.
class Octree
{
public:
  using Filter = std::function<bool(const Cube&)>;

  /// A tree whose leaves are the base cells, except in the cubes that fail `filter`.
  Octree(const Frame& frame, const Filter& filter, Progress& progress);

  /// A copy of a tree that leaves whole the cubes that fail `filter`.
  Octree(const Octree& whole, const Filter& filter);

  /// Splits a cube, and first whatever holds it. At a periodic side, so it does at the other.
  void split(const Cube& cube);

  /// Splits leaves until any two that touch, even at a corner, differ by at most one level.
  /// With more `cellsBetween`, a level is at least that many of its cells wide.
  void balance(Progress& progress, int cellsBetween = 1);

  [[nodiscard]] std::size_t nodeCount() const { return m_firstChild.size(); }
  [[nodiscard]] bool isSplit(Index node) const { return m_firstChild[node] != 0; }
  [[nodiscard]] Index child(Index node, unsigned which) const { return m_firstChild[node] + which; }

private:
  void splitToBase(const Cube& cube, const Filter& filter, Progress& progress);
  void splitLike(const Octree& whole, Index node, const Cube& cube, const Filter& filter);
  void splitWithin(int cells, int depth);
  void splitOpposite(const Cube& cube);
  void splitAround(const Cube& cube, unsigned directions);

  const Frame& m_frame;
  std::vector<Index> m_firstChild = {0};
  std::vector<std::vector<Coord>> m_splitsByDepth;
};

/// Of the 3 x 3 x 3 block around a node, slot i + 3 j + 9 k is at offset (i - 1, j - 1, k - 1).
/// The same numbers name the corners, edge midpoints and face centres of a leaf, in half steps.
inline constexpr std::array<int, 3> slotStride = {1, 3, 9};

constexpr int slotDigit(int slot, int axis)
{
  return slot / slotStride[axis] % 3;
}

} // namespace kerf::cutcell
