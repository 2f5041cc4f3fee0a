#include "Polygon/Chains.h"

#include <map>
#include <utility>

namespace kerf::polygon
{
namespace
{

/// The paths as the edges of a graph. End 2k is the start of path k, and end 2k + 1 its finish.
class PathGraph
{
public:
  explicit PathGraph(const Lists<Point>& paths)
    : m_paths(paths)
    , m_nodeOfEnd(2 * paths.size())
    , m_used(paths.size())
    , m_isOpen(paths.size(), true)
  {
    std::vector<std::tuple<Point, bool, Index>> ends;
    for (Index end = 0; end < m_nodeOfEnd.size(); ++end)
    {
      ends.emplace_back(pointOf(end), end % 2 == 1, end);
    }
    std::sort(ends.begin(), ends.end());
    for (std::size_t k = 0; k < ends.size(); ++k)
    {
      const auto& [point, isFinish, end] = ends[k];
      m_nodeOfEnd[end] = m_endsAt.size();
      m_endsAt.items.push_back(end);
      if (k + 1 == ends.size() || std::get<Point>(ends[k + 1]) != point)
      {
        m_endsAt.endList();
      }
    }
    m_cursors = m_endsAt.offsets;
  }

  /// The points at which an odd number of paths end.
  [[nodiscard]] std::vector<Point> looseEnds() const
  {
    std::vector<Point> points;
    for (Index node = 0; node < m_endsAt.size(); ++node)
    {
      if (m_endsAt[node].size() % 2 == 1)
      {
        points.push_back(pointOf(m_endsAt[node][0]));
      }
    }
    return points;
  }

  Rings loops()
  {
    discardOpenParts();
    m_isOpen = m_used;
    Rings loops;
    for (Index path = 0; path < m_paths.size(); ++path)
    {
      if (!m_used[path])
      {
        traceLoop(path, loops);
      }
    }
    return loops;
  }

  /// The paths that `loops` has left out, or else all, joined wherever just two meet.
  [[nodiscard]] Lists<Point> joinedRest() const
  {
    Lists<Point> joined;
    std::vector<bool> isLeft = m_isOpen;
    const auto isPassed = [&](Index end) { return m_endsAt[m_nodeOfEnd[end]].size() == 2; };
    for (const bool areClosed : {false, true})
    {
      for (Index start = 0; start < m_nodeOfEnd.size(); ++start)
      {
        if (!isLeft[start / 2] || isPassed(start) != areClosed)
        {
          continue;
        }
        for (Index end = start; isLeft[end / 2];)
        {
          isLeft[end / 2] = false;
          appendAllButLast(end, joined);
          const Index reached = end ^ 1;
          const std::span<const Index> ends = m_endsAt[m_nodeOfEnd[reached]];
          end = isPassed(reached) ? ends[ends[0] == reached ? 1 : 0] : end;
          if (!isLeft[end / 2])
          {
            joined.items.push_back(pointOf(reached));
          }
        }
        joined.endList();
      }
    }
    return joined;
  }

private:
  void appendAllButLast(Index end, Lists<Point>& lists) const
  {
    const std::span<const Point> path = m_paths[end / 2];
    end % 2 == 0 ? lists.items.insert(lists.items.end(), path.begin(), path.end() - 1)
                 : lists.items.insert(lists.items.end(), path.rbegin(), path.rend() - 1);
  }

  [[nodiscard]] Point pointOf(Index end) const
  {
    return end % 2 == 0 ? m_paths[end / 2].front() : m_paths[end / 2].back();
  }

  /// Uses up a path at a node, one that starts there if it can. Returns its end there, if any.
  Index takeEnd(Index node)
  {
    for (Index& cursor = m_cursors[node]; cursor < m_endsAt.offsets[node + 1]; ++cursor)
    {
      if (const Index end = m_endsAt.items[cursor]; !m_used[end / 2])
      {
        m_used[end / 2] = true;
        return end;
      }
    }
    return noIndex;
  }

  void discardOpenParts()
  {
    Array<Index> pending;
    for (Index node = 0; node < m_endsAt.size(); ++node)
    {
      if (m_endsAt[node].size() % 2 == 1)
      {
        pending.push_back(node);
      }
    }
    while (!pending.empty())
    {
      const Index end = takeEnd(pending.back());
      end == noIndex ? pending.pop_back() : pending.push_back(m_nodeOfEnd[end ^ 1]);
    }
  }

  void traceLoop(Index first, Rings& loops)
  {
    m_used[first] = true;
    std::ptrdiff_t forward = 0;
    for (Index end = 2 * first; end != noIndex;)
    {
      appendAllButLast(end, loops);
      forward += (end % 2 == 0 ? 1 : -1) * (std::ssize(m_paths[end / 2]) - 1);
      const Index node = m_nodeOfEnd[end ^ 1];
      end = node == m_nodeOfEnd[2 * first] ? noIndex : takeEnd(node);
    }
    loops.endList();
    if (forward < 0)
    {
      std::ranges::reverse(loops[loops.size() - 1]);
    }
  }

  const Lists<Point>& m_paths;
  Lists<Index> m_endsAt; ///< For each node, the starts and then the finishes.
  Array<Index> m_nodeOfEnd;
  Array<Index> m_cursors;
  std::vector<bool> m_used;
  std::vector<bool> m_isOpen;
};

std::int64_t gapBetween(Point a, Point b)
{
  return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y));
}

/// Adds a path from each loose end to the nearest earlier one within the tolerance.
void bridgeGaps(const std::vector<Point>& ends, std::int64_t tolerance, Lists<Point>& paths)
{
  std::multimap<Point, Point> waiting; // By square of a coarse grid.
  for (const Point end : ends)
  {
    const Point square = {end.x / tolerance, end.y / tolerance};
    auto nearest = waiting.end();
    std::int64_t gap = tolerance + 1;
    for (std::int64_t x = square.x - 1; x <= square.x + 1; ++x)
    {
      const auto last = waiting.upper_bound({x, square.y + 1});
      for (auto other = waiting.lower_bound({x, square.y - 1}); other != last; ++other)
      {
        if (gapBetween(end, other->second) < gap)
        {
          gap = gapBetween(end, other->second);
          nearest = other;
        }
      }
    }
    if (nearest == waiting.end())
    {
      waiting.emplace(square, end);
    }
    else
    {
      paths.add(std::array{nearest->second, end});
      waiting.erase(nearest);
    }
  }
}

} // namespace

Chains chainPaths(Lists<Point> paths, std::int64_t tolerance)
{
  if (PathGraph graph(paths); graph.looseEnds().empty())
  {
    return {graph.loops(), {}};
  }
  bridgeGaps(PathGraph(paths).looseEnds(), tolerance, paths);
  PathGraph bridged(paths);
  return {bridged.loops(), bridged.looseEnds(), bridged.joinedRest()};
}

Lists<Point> joinPaths(Lists<Point> paths, std::int64_t tolerance)
{
  bridgeGaps(PathGraph(paths).looseEnds(), tolerance, paths);
  return PathGraph(paths).joinedRest();
}

} // namespace kerf::polygon
