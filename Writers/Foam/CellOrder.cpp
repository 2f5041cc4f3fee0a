#include "Writers/Foam/CellOrder.h"

namespace kerf
{
namespace
{

/// Appends the cells that `start` reaches, breadth first, and the least connected first.
void appendRegion(const FaceLinks& links, std::int32_t start, std::vector<bool>& seen,
                  std::vector<std::int32_t>& order, Progress& progress)
{
  const auto degree = [&](std::int32_t cell)
  {
    const auto neighbours = links.neighboursOf(cell);
    return std::pair(std::ssize(neighbours) - std::ranges::count(neighbours, FaceLinks::boundary),
                     cell);
  };
  seen[start] = true;
  order.push_back(start);
  for (std::size_t next = order.size() - 1; next < order.size(); ++next)
  {
    const std::ptrdiff_t known = std::ssize(order);
    for (const std::int32_t neighbour : links.neighboursOf(order[next]))
    {
      if (neighbour != FaceLinks::boundary && !seen[neighbour])
      {
        seen[neighbour] = true;
        order.push_back(neighbour);
      }
    }
    std::ranges::sort(order.begin() + known, order.end(), {}, degree);
    if (next % 16384 == 0)
    {
      progress.check();
    }
  }
}

} // namespace

std::vector<std::int32_t> reverseCuthillMcKee(const FaceLinks& links, Progress& progress)
{
  std::vector<bool> seen(links.firstFace.size() - 1);
  std::vector<std::int32_t> order;
  order.reserve(seen.size());
  for (std::int32_t cell = 0; cell < std::ssize(seen); ++cell)
  {
    if (seen[cell])
    {
      continue;
    }
    // A first sweep ends at the region's rim. From there the fronts are many and short.
    const std::size_t before = order.size();
    appendRegion(links, cell, seen, order, progress);
    const std::int32_t rim = order.back();
    for (; order.size() > before; order.pop_back())
    {
      seen[order.back()] = false;
    }
    appendRegion(links, rim, seen, order, progress);
  }
  std::ranges::reverse(order);
  return order;
}

} // namespace kerf
