#include "CutCell/Octree/Partition.h"

#include "Core/Morton.h"

#include <algorithm>

namespace kerf::cutcell
{
namespace
{

std::uint64_t keysIn(const Cube& cube, const Frame& frame)
{
  return std::uint64_t{1} << (3 * (frame.depth - cube.depth));
}

} // namespace

Partition::Partition(const Frame& frame, std::vector<Load> loads, int rank, int ranks)
{
  std::ranges::sort(loads, {}, [](const Load& load) { return mortonKey(load.cube.origin); });
  double total = 0.0;
  for (const Load& load : loads)
  {
    total += load.cells;
  }
  const Cube root = {{0, 0, 0}, 0};
  m_starts.assign(ranks - 1, keysIn(root, frame));
  double before = 0.0;
  int next = 1;
  for (const Load& load : loads)
  {
    for (; next < ranks && before + load.cells > total * next / ranks; ++next)
    {
      const double share = (total * next / ranks - before) / load.cells;
      m_starts[next - 1] =
        mortonKey(load.cube.origin) +
        static_cast<std::uint64_t>(share * static_cast<double>(keysIn(load.cube, frame)));
    }
    before += load.cells;
  }
  cover(root, frame, rank == 0 ? 0 : m_starts[rank - 1],
        rank + 1 == ranks ? keysIn(root, frame) : m_starts[rank]);
}

void Partition::cover(const Cube& cube, const Frame& frame, std::uint64_t begin, std::uint64_t end)
{
  const std::uint64_t first = mortonKey(cube.origin);
  const std::uint64_t last = first + keysIn(cube, frame) - 1;
  if (last < begin || first >= end || !frame.holds(cube.origin))
  {
    return;
  }
  if (first >= begin && last < end)
  {
    m_cubes.push_back(cube);
    return;
  }
  for (unsigned child = 0; child < 8; ++child)
  {
    cover(frame.childOf(cube, child), frame, begin, end);
  }
}

int Partition::searchOwner(const Coord& origin) const
{
  return static_cast<int>(std::ranges::upper_bound(m_starts, mortonKey(origin)) - m_starts.begin());
}

bool Partition::isNear(const Cube& cube, const Frame& frame, int halo) const
{
  const std::int64_t size = frame.sizeAt(cube.depth);
  const auto isReached = [&](const Cube& own)
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      const std::int64_t ahead = std::int64_t{own.origin[axis]} - cube.origin[axis];
      if (ahead > (halo + 1) * size || -ahead > halo * size + frame.sizeAt(own.depth))
      {
        return false;
      }
    }
    return true;
  };
  return m_starts.empty() || std::ranges::any_of(m_cubes, isReached);
}

} // namespace kerf::cutcell
