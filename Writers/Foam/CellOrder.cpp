#include "Writers/Foam/CellOrder.h"

#include "Core/Parallel.h"

namespace kerf
{
namespace
{

/// Walks breadth first. It asks for memory ahead, and does not branch on whether a cell is new.
class RegionWalker
{
public:
  RegionWalker(const FaceLinks& links, Progress& progress)
    : order(links.firstFace.size())
    , m_links(links)
    , m_progress(progress)
    , m_degrees(links.firstFace.size() - 1)
    , m_isNew(links.firstFace.size(), 1)
  {
    m_isNew[0] = 0;
    forEach(
      m_degrees.size(), 16384, progress,
      [&](std::size_t cell)
      {
        const auto neighbours = links.neighboursOf(cell);
        m_degrees[cell] = static_cast<std::uint8_t>(std::min<std::ptrdiff_t>(
          UINT8_MAX, std::ssize(neighbours) - std::ranges::count(neighbours, FaceLinks::boundary)));
      });
  }

  [[nodiscard]] bool isNew(std::int32_t cell) const { return m_isNew[cell + 1] != 0; }

  /// Appends the cells that `start` reaches. If it `sorts`, the least connected come first.
  void appendRegion(std::int32_t start, bool sorts)
  {
    constexpr std::size_t ahead = 16;
    std::int32_t* const cells = order.data();
    std::uint8_t* const isNew = m_isNew.data() + 1;
    std::size_t end = count;
    isNew[cells[end++] = start] = 0;
    for (std::size_t next = count; next < end; ++next)
    {
      __builtin_prefetch(&m_links.firstFace[cells[std::min(next + 2 * ahead, end - 1)]]);
      __builtin_prefetch(m_links.neighboursOf(cells[std::min(next + ahead, end - 1)]).data());
      const std::size_t known = end;
      for (const std::int32_t neighbour : m_links.neighboursOf(cells[next]))
      {
        cells[end] = neighbour;
        end += std::exchange(isNew[neighbour], 0);
      }
      if (sorts && end > known + 1)
      {
        std::ranges::sort(cells + known, cells + end, {},
                          [&](std::int32_t cell) { return std::pair(m_degrees[cell], cell); });
      }
      if (next % 16384 == 0)
      {
        m_progress.check();
      }
    }
    count = end;
  }

  void forgetFrom(std::size_t first)
  {
    while (count > first)
    {
      m_isNew[order[--count] + 1] = 1;
    }
  }

  std::vector<std::int32_t> order; ///< With one to spare.
  std::size_t count = 0;

private:
  const FaceLinks& m_links;
  Progress& m_progress;
  Buffer<std::uint8_t> m_degrees;
  Buffer<std::uint8_t> m_isNew; ///< The first is for the boundary.
};

} // namespace

std::vector<std::int32_t> reverseCuthillMcKee(const FaceLinks& links, Progress& progress)
{
  RegionWalker walker(links, progress);
  for (std::int32_t cell = 0; cell + 1 < std::ssize(links.firstFace); ++cell)
  {
    if (walker.isNew(cell))
    {
      // A first sweep ends at the region's rim. From there the fronts are many and short.
      const std::size_t before = walker.count;
      walker.appendRegion(cell, false);
      const std::int32_t rim = walker.order[walker.count - 1];
      walker.forgetFrom(before);
      walker.appendRegion(rim, true);
    }
  }
  walker.order.pop_back();
  std::ranges::reverse(walker.order);
  return std::move(walker.order);
}

} // namespace kerf
