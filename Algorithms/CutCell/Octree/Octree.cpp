#include "CutCell/Octree/Octree.h"

#include <bit>
#include <utility>

namespace kerf::cutcell
{
namespace
{

/// The slots around a node that one of its children touches.
constexpr unsigned slotsTouchedBy(unsigned child)
{
  constexpr unsigned lowCorner = 0b000'011'011'000'011'011;
  return lowCorner << ((child & 1U) + 3 * (child >> 1U & 1U) + 9 * (child >> 2U));
}

} // namespace

Octree::Octree(const Frame& frame, const Filter& filter, Progress& progress)
  : m_frame(frame)
  , m_splitsByDepth(frame.depth + 1)
{
  splitToBase({{0, 0, 0}, 0}, filter, progress);
}

Octree::Octree(const Octree& whole, const Filter& filter)
  : m_frame(whole.m_frame)
  , m_splitsByDepth(m_frame.depth + 1)
{
  splitLike(whole, 0, {{0, 0, 0}, 0}, filter);
}

void Octree::splitLike(const Octree& whole, Index node, const Cube& cube, const Filter& filter)
{
  if (!whole.isSplit(node) || !filter(cube))
  {
    return;
  }
  split(cube);
  for (unsigned which = 0; which < 8; ++which)
  {
    splitLike(whole, whole.child(node, which), m_frame.childOf(cube, which), filter);
  }
}

void Octree::splitToBase(const Cube& cube, const Filter& filter, Progress& progress)
{
  if (cube.depth >= m_frame.baseDepth || !m_frame.holds(cube.origin) || !filter(cube))
  {
    return;
  }
  if (cube.depth + 4 == m_frame.baseDepth)
  {
    progress.check();
  }
  split(cube);
  for (unsigned child = 0; child < 8; ++child)
  {
    splitToBase(m_frame.childOf(cube, child), filter, progress);
  }
}

void Octree::split(const Cube& cube)
{
  Index node = 0;
  for (int depth = 0;; ++depth)
  {
    if (!isSplit(node))
    {
      m_firstChild[node] = static_cast<Index>(m_firstChild.size());
      m_firstChild.resize(m_firstChild.size() + 8);
      const std::uint32_t high = ~(m_frame.sizeAt(depth) - 1);
      m_splitsByDepth[depth].push_back(
        {cube.origin[0] & high, cube.origin[1] & high, cube.origin[2] & high});
      if (m_frame.isPeriodic() && depth >= m_frame.baseDepth)
      {
        splitOpposite({m_splitsByDepth[depth].back(), depth});
      }
    }
    if (depth == cube.depth)
    {
      return;
    }
    node = child(node, m_frame.childAt(cube.origin, depth));
  }
}

void Octree::splitOpposite(const Cube& cube)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    const std::uint32_t last = m_frame.extent[axis] - m_frame.sizeAt(cube.depth);
    if (m_frame.periodic[axis] && (cube.origin[axis] == 0 || cube.origin[axis] == last))
    {
      Cube opposite = cube;
      opposite.origin[axis] = last - cube.origin[axis];
      split(opposite);
    }
  }
}

/// Makes the nodes exist that lie within so many of a split one of their depth.
void Octree::splitWithin(int cells, int depth)
{
  const std::int64_t size = m_frame.sizeAt(depth);
  std::vector<Coord> parents = m_splitsByDepth[depth];
  for (int axis = 0; axis < 3; ++axis) // An axis at a time, so the work does not grow with a cube.
  {
    const std::int64_t reach = axis == m_frame.emptyAxis ? 0 : cells * size;
    for (Coord at : std::exchange(parents, {}))
    {
      const std::int64_t last = std::min<std::int64_t>(at[axis] + reach, m_frame.extent[axis] - 1);
      for (std::int64_t next = std::max<std::int64_t>(at[axis] - reach, 0) & -(2 * size);
           next <= last; next += 2 * size)
      {
        at[axis] = static_cast<std::uint32_t>(next);
        parents.push_back(at);
      }
    }
    std::ranges::sort(parents);
    parents.erase(std::unique(parents.begin(), parents.end()), parents.end());
  }
  std::ranges::for_each(parents, [&](const Coord& origin) { split({origin, depth - 1}); });
}

void Octree::splitAround(const Cube& cube, unsigned directions)
{
  const std::uint32_t size = m_frame.sizeAt(cube.depth);
  for (; directions != 0; directions &= directions - 1)
  {
    const int slot = std::countr_zero(directions);
    Coord origin = cube.origin;
    for (int axis = 0; axis < 3; ++axis)
    {
      origin[axis] += (slotDigit(slot, axis) - 1) * size; // Below 0 it wraps, out of the box.
    }
    if (m_frame.holds(origin))
    {
      split({origin, cube.depth});
    }
  }
}

void Octree::balance(Progress& progress, int cellsBetween)
{
  // All the neighbours of a split node must exist. That only splits shallower nodes.
  for (int depth = m_frame.depth - 1; depth > 0; --depth)
  {
    if (cellsBetween > 1 && depth > m_frame.baseDepth)
    {
      progress.check();
      splitWithin(cellsBetween, depth);
    }
    const std::uint32_t high = ~(m_frame.sizeAt(depth - 1) - 1);
    Cube parent = {{0, 0, 0}, depth - 1};
    unsigned directions = 0;
    std::size_t visited = 0;
    for (const Coord& origin : m_splitsByDepth[depth])
    {
      const Coord parentOrigin = {origin[0] & high, origin[1] & high, origin[2] & high};
      if (parentOrigin != parent.origin) // Siblings mostly come together, and are done at once.
      {
        splitAround(parent, std::exchange(directions, 0));
        parent.origin = parentOrigin;
      }
      directions |= slotsTouchedBy(m_frame.childAt(origin, depth - 1));
      if (++visited % 65536 == 0)
      {
        progress.check();
      }
    }
    splitAround(parent, directions);
  }
  m_splitsByDepth.assign(m_splitsByDepth.size(), {});
}

} // namespace kerf::cutcell
