#pragma once

#include "CutCell/Octree/Frame.h"

#include <span>
#include <vector>

namespace kerf::cutcell
{

/// The cells that a node of the octree is expected to give.
struct Load
{
  Cube cube;
  double cells;
};

/// Gives each rank a run of the Morton order. A leaf belongs to the rank that has its low corner.
class Partition
{
public:
  /// One rank has it all.
  Partition() = default;

  /// Cuts the order into runs of about equal load.
  Partition(const Frame& frame, std::vector<Load> loads, int rank, int ranks);

  [[nodiscard]] int ownerOf(const Coord& origin) const
  {
    return m_starts.empty() ? 0 : searchOwner(origin);
  }

  [[nodiscard]] bool isShared() const { return !m_starts.empty(); }

  /// Whether a cube is within `halo` times its own size of this rank's run.
  [[nodiscard]] bool isNear(const Cube& cube, const Frame& frame, int halo) const;

private:
  [[nodiscard]] int searchOwner(const Coord& origin) const;
  void cover(const Cube& cube, const Frame& frame, std::uint64_t begin, std::uint64_t end);

  std::vector<std::uint64_t> m_starts; ///< Of the ranks from 1 on.
  std::vector<Cube> m_cubes;           ///< The fewest that make up this rank's run.
};

} // namespace kerf::cutcell
