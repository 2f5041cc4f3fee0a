#include "CutCell/Octree/Refinement.h"

#include "Core/Parallel.h"

#include <cmath>

namespace kerf::cutcell
{
namespace
{

/// Estimates are rough, so they refuse only this far beyond the limit. The true count does the
/// rest.
constexpr double estimateSlack = 1.5;

template <typename T>
void appendAll(std::vector<T>& to, const std::vector<T>& items)
{
  to.insert(to.end(), items.begin(), items.end());
}

bool anyCube(const Cube& /*cube*/)
{
  return true;
}

} // namespace

Refinement::Refinement(const Domain& domain, const Frame& frame, const CutCellOptions& options,
                       const PatchTable& patches, Team& team, Progress& progress)
  : m_frame(frame)
  , m_options(options)
  , m_sizers([&] { return Sizer(domain, frame, options, patches); })
{
  walkTop(progress);
  refuseIfTooLarge(progress);
  if (team.size() > 1)
  {
    shareOut(team, progress);
  }
}

void Refinement::walkTop(Progress& progress)
{
  // Nothing is decided above the base cells, so the walk starts at them or a little higher.
  const int firstDepth = std::min(m_frame.baseDepth, 4);
  const std::uint32_t size = m_frame.sizeAt(firstDepth);
  for (Coord at = {0, 0, 0}; at[2] < m_frame.extent[2]; at[2] += size)
  {
    for (at[1] = 0; at[1] < m_frame.extent[1]; at[1] += size)
    {
      for (at[0] = 0; at[0] < m_frame.extent[0]; at[0] += size)
      {
        m_top.deferred.push_back({at, firstDepth});
      }
    }
  }

  constexpr std::size_t grain = 16;
  for (int depth = firstDepth; depth < std::min(m_frame.depth, std::max(4, m_frame.depth - 5));
       ++depth)
  {
    const std::vector<Cube> cubes = std::exchange(m_top.deferred, {});
    std::vector<Wishes> found(cubes.size() / grain + 1);
    forEach(cubes.size(), grain, progress,
            [&](std::size_t k) { m_sizers.local().step(cubes[k], found[k / grain]); });
    for (const Wishes& wishes : found)
    {
      appendAll(m_top.splits, wishes.splits);
      appendAll(m_top.unresolved, wishes.unresolved);
      appendAll(m_top.deferred, wishes.deferred);
      appendAll(m_top.loads, wishes.loads);
      m_top.cells += wishes.cells;
    }
    // Even along a line the cells double with each level; on a surface they grow fourfold.
    const auto count = static_cast<double>(m_top.deferred.size());
    const int toGo = m_frame.depth - m_options.extraLevels - depth - 1;
    if (count > 1e5 && std::ldexp(count, toGo) > 4 * estimateSlack * m_options.maxCells)
    {
      refuseCells(count * std::pow(count / cubes.size(), toGo), m_options);
    }
  }
}

std::vector<Wishes> Refinement::walkBelow(std::size_t first, std::size_t stride,
                                          const Sizer::Filter& filter, Progress& progress)
{
  std::vector<Wishes> found((m_top.deferred.size() + stride - 1 - first) / stride);
  forEach(found.size(), 4, progress,
          [&](std::size_t k)
          { m_sizers.local().walk(m_top.deferred[first + k * stride], filter, found[k]); });
  return found;
}

void Refinement::refuseIfTooLarge(Progress& progress)
{
  const std::size_t count = m_top.deferred.size();
  const double limit = estimateSlack * static_cast<double>(m_options.maxCells);
  const int height = count == 0 ? 0 : m_frame.depth - m_top.deferred[0].depth;
  double cells = m_top.cells;
  if (cells + std::ldexp(static_cast<double>(count), 3 * height) <= limit)
  {
    return;
  }
  // A sample of the subtrees. With a prime stride it follows no row or octant.
  const std::size_t stride = count > 200'000 ? 509 : count > 20'000 ? 61 : count > 2000 ? 23 : 1;
  const std::vector<Wishes> sample = walkBelow(0, stride, anyCube, progress);
  for (const Wishes& wishes : sample)
  {
    cells += wishes.cells * static_cast<double>(count) / static_cast<double>(sample.size());
  }
  if (cells > limit)
  {
    refuseCells(cells, m_options);
  }
}

void Refinement::shareOut(Team& team, Progress& progress)
{
  const std::vector<Wishes> found = walkBelow(team.rank(), team.size(), anyCube, progress);
  std::vector<Load> loads;
  for (std::size_t k = 0; k < found.size(); ++k)
  {
    loads.push_back({m_top.deferred[team.rank() + k * team.size()], found[k].cells});
  }
  loads = team.gather(loads);
  appendAll(loads, m_top.loads);
  m_partition = Partition(m_frame, std::move(loads), team.rank(), team.size());
}

Octree Refinement::build(int halo, std::vector<Cube>& unresolved, Progress& progress)
{
  // Balance passes a fine split on to ever larger neighbours, so whether a large leaf is split
  // depends on the geometry as far as a few base cells away.
  const Sizer::Filter isNear = [&](const Cube& cube)
  {
    const int level = std::max(0, cube.depth - m_frame.baseDepth);
    const std::int64_t reach = std::int64_t{halo / 2} * m_options.cellsBetweenLevels << level;
    return m_partition.isNear(cube, m_frame,
                              static_cast<int>(std::clamp<std::int64_t>(reach, halo, 1 << 30)));
  };
  Octree tree(m_frame, isNear, progress);
  unresolved.clear();
  const auto grant = [&](const Wishes& wishes)
  {
    progress.check();
    for (const Cube& cube : wishes.splits)
    {
      if (&wishes != &m_top || isNear(cube))
      {
        tree.split(cube);
      }
    }
    appendAll(unresolved, wishes.unresolved);
  };
  grant(m_top);
  std::ranges::for_each(walkBelow(0, 1, isNear, progress), grant);
  tree.balance(progress, m_options.cellsBetweenLevels);
  if (!m_partition.isShared())
  {
    return tree;
  }
  Octree part(tree, [&](const Cube& cube) { return m_partition.isNear(cube, m_frame, halo); });
  part.balance(progress);
  return part;
}

} // namespace kerf::cutcell
