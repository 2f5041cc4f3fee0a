#include "BlockGrid/Topology/Splitting.h"

#include "BlockGrid/Plane.h"
#include "Core/Error.h"

#include <numeric>
#include <unordered_map>

namespace kerf
{
namespace
{

/// A straight piece of the index image. The tip of a slit is a side without length, so that every
/// corner is a quarter turn and sides along i alternate with sides along j.
struct ImageSide
{
  enum Heading
  {
    East,
    North,
    West,
    South
  };
  const Stations* loop;
  int start;
  int length;
  int heading;
  int before = 0;
  int after = 0;

  [[nodiscard]] const Station& station(int k) const { return (*loop)[(start + k) % loop->size()]; }
  [[nodiscard]] int i() const { return station(0).index[0]; }
  [[nodiscard]] int j() const { return station(0).index[1]; }
  [[nodiscard]] const Station& inColumn(int column) const
  {
    return station(std::abs(column - i()));
  }
};

void appendSides(const Stations& loop, std::vector<ImageSide>& sides)
{
  const int first = static_cast<int>(sides.size());
  std::vector<int> corners;
  for (int k = 0; k < std::ssize(loop); ++k)
  {
    if (indexTurnAt(loop, k) != 0)
    {
      corners.push_back(k);
    }
  }
  corners.push_back(corners.front() + static_cast<int>(loop.size()));
  for (std::size_t k = 0; k + 1 < corners.size(); ++k)
  {
    const GridIndex& from = loop[corners[k]].index;
    const GridIndex& to = loop[(corners[k] + 1) % loop.size()].index;
    const int heading = (from[0] == to[0] ? 1 : 0) + (to < from ? 2 : 0);
    if (indexTurnAt(loop, corners[k]) == -2)
    {
      sides.push_back({&loop, corners[k], 0, (heading + 1) % 4});
    }
    sides.push_back({&loop, corners[k], corners[k + 1] - corners[k], heading});
  }
  for (int k = first, last = static_cast<int>(sides.size()) - 1; k <= last; ++k)
  {
    sides[k].before = k == first ? last : k - 1;
    sides[k].after = k == last ? first : k + 1;
  }
}

/// A block whose end the sweep has not reached yet.
struct OpenBlock
{
  int bottom;
  int top;
  int column;
  std::vector<int> front; ///< Its nodes in `column`, upward.
};

/// Where the image overlaps itself, a side may lie in any of several open blocks.
struct SheetChoice
{
  int taken;
  int count;
};

/// One pass over the sides along j, in the order of i.
class ImageSweep
{
public:
  ImageSweep(const std::vector<ImageSide>& sides, std::vector<SheetChoice>& choices, int nodeCount)
    : m_sides(sides)
    , m_choices(choices)
    , m_nodeCount(nodeCount)
  {
  }

  /// Returns whether `side` fits to those before it.
  bool take(const ImageSide& side)
  {
    if (side.heading == ImageSide::North)
    {
      return narrow(side);
    }
    widen(side);
    return true;
  }

  /// Numbers the nodes inside the blocks, and gives the blocks up.
  std::vector<GridBlock> finish(int& nodeCount)
  {
    std::vector<GridBlock> blocks;
    for (const auto& [west, east] : m_closed)
    {
      blocks.push_back(blockBetween(west, east));
    }
    nodeCount = m_nodeCount;
    return blocks;
  }

private:
  /// Takes in a side that has the domain to its east.
  void widen(const ImageSide& side)
  {
    OpenBlock joined{side.after, side.before, side.i(), {}};
    if (m_sides[side.after].heading == ImageSide::West)
    {
      OpenBlock below = close(find(&OpenBlock::top, side.after), side.i());
      joined.bottom = below.bottom;
      joined.front.assign(below.front.begin(), below.front.end() - 1);
    }
    for (int k = side.length; k >= 0; --k)
    {
      joined.front.push_back(side.station(k).node);
    }
    if (m_sides[side.before].heading == ImageSide::East)
    {
      const OpenBlock above = close(find(&OpenBlock::bottom, side.before), side.i());
      joined.top = above.top;
      joined.front.insert(joined.front.end(), above.front.begin() + 1, above.front.end());
    }
    m_open.push_back(std::move(joined));
  }

  /// Takes in a side that has the domain to its west. Returns whether it fits.
  bool narrow(const ImageSide& side)
  {
    const bool leavesBelow = m_sides[side.before].heading == ImageSide::West;
    const bool leavesAbove = m_sides[side.after].heading == ImageSide::East;
    const std::vector<int> hosts = blocksAround(side, leavesBelow, leavesAbove);
    if (hosts.empty())
    {
      return false;
    }
    const OpenBlock host = close(choose(hosts), side.i());
    const auto low = host.front.begin() + (side.j() - m_sides[host.bottom].j());
    for (int k = 0; k <= side.length; ++k)
    {
      m_onBoundary[low[k]] = side.station(k).node;
    }
    if (leavesBelow)
    {
      m_open.push_back({host.bottom, side.before, side.i(), {host.front.begin(), low + 1}});
    }
    if (leavesAbove)
    {
      m_open.push_back({side.after, host.top, side.i(), {low + side.length, host.front.end()}});
    }
    return true;
  }

  [[nodiscard]] int find(int OpenBlock::*which, int side) const
  {
    return static_cast<int>(std::ranges::find(m_open, side, which) - m_open.begin());
  }

  /// The open blocks in which `side` may lie, the nearest in the plane first.
  [[nodiscard]] std::vector<int> blocksAround(const ImageSide& side, bool leavesBelow,
                                              bool leavesAbove) const
  {
    std::vector<int> hosts;
    for (int k = 0; k < std::ssize(m_open); ++k)
    {
      const OpenBlock& open = m_open[k];
      if ((leavesBelow ? m_sides[open.bottom].j() < side.j() : open.bottom == side.before) &&
          (leavesAbove ? m_sides[open.top].j() > side.j() + side.length : open.top == side.after))
      {
        hosts.push_back(k);
      }
    }
    const auto distance = [&](int k)
    {
      return plane::distanceToSegment(side.station(side.length / 2).position,
                                      m_sides[m_open[k].bottom].inColumn(side.i()).position,
                                      m_sides[m_open[k].top].inColumn(side.i()).position);
    };
    std::ranges::stable_sort(hosts, {}, distance);
    return hosts;
  }

  int choose(const std::vector<int>& hosts)
  {
    if (hosts.size() == 1)
    {
      return hosts[0];
    }
    if (m_choicesMade == m_choices.size())
    {
      m_choices.push_back({0, static_cast<int>(hosts.size())});
    }
    return hosts[m_choices[m_choicesMade++].taken];
  }

  /// Ends an open block at `column`, and returns its front there.
  OpenBlock close(int which, int column)
  {
    OpenBlock west = std::move(m_open[which]);
    m_open.erase(m_open.begin() + which);
    if (west.column == column)
    {
      return west;
    }
    OpenBlock east{west.bottom, west.top, column, std::vector<int>(west.front.size())};
    std::iota(east.front.begin(), east.front.end(), m_nodeCount);
    m_nodeCount += static_cast<int>(east.front.size());
    east.front.front() = m_sides[east.bottom].inColumn(column).node;
    east.front.back() = m_sides[east.top].inColumn(column).node;
    m_closed.emplace_back(std::move(west), east);
    return east;
  }

  [[nodiscard]] int resolved(int node) const
  {
    const auto found = m_onBoundary.find(node);
    return found == m_onBoundary.end() ? node : found->second;
  }

  GridBlock blockBetween(const OpenBlock& west, const OpenBlock& east)
  {
    const int height = static_cast<int>(west.front.size()) - 1;
    GridBlock block{
      {west.column, m_sides[west.bottom].j()}, {east.column - west.column, height}, {}};
    block.nodes.reserve(std::size_t(block.cells[0] + 1) * (height + 1));
    for (int j = 0; j <= height; ++j)
    {
      block.nodes.push_back(resolved(west.front[j]));
      for (int i = west.column + 1; i < east.column; ++i)
      {
        block.nodes.push_back(j == 0        ? m_sides[west.bottom].inColumn(i).node
                              : j == height ? m_sides[west.top].inColumn(i).node
                                            : m_nodeCount++);
      }
      block.nodes.push_back(resolved(east.front[j]));
    }
    return block;
  }

  const std::vector<ImageSide>& m_sides;
  std::vector<SheetChoice>& m_choices;
  std::size_t m_choicesMade = 0;
  int m_nodeCount;
  std::vector<OpenBlock> m_open;
  std::vector<std::pair<OpenBlock, OpenBlock>> m_closed;
  std::unordered_map<int, int> m_onBoundary; ///< Nodes of fronts that a side turned out to hold.
};

/// The sides along j. In one column those that end the domain come first, so that the two faces of
/// a slit stay apart.
std::vector<ImageSide> sweepOrder(std::vector<ImageSide> sides)
{
  std::erase_if(sides, [](const ImageSide& side) { return side.heading % 2 == 0; });
  std::ranges::stable_sort(
    sides, {}, [](const ImageSide& side) { return std::tuple(side.i(), side.heading, side.j()); });
  return sides;
}

bool takeNextChoice(std::vector<SheetChoice>& choices)
{
  while (!choices.empty() && ++choices.back().taken == choices.back().count)
  {
    choices.pop_back();
  }
  return !choices.empty();
}

} // namespace

std::vector<GridBlock> splitRegion(const IndexedRegion& region, int& nodeCount)
{
  std::vector<ImageSide> sides;
  for (const Stations& loop : region.loops)
  {
    appendSides(loop, sides);
  }
  const std::vector<ImageSide> order = sweepOrder(sides);
  std::vector<SheetChoice> choices;
  auto furthest = order.begin();
  for (int attempts = 1000; attempts > 0; attempts = takeNextChoice(choices) ? attempts - 1 : 0)
  {
    ImageSweep sweep(sides, choices, nodeCount);
    const auto misfit =
      std::ranges::find_if_not(order, [&](const ImageSide& side) { return sweep.take(side); });
    if (misfit == order.end())
    {
      return sweep.finish(nodeCount);
    }
    furthest = std::max(furthest, misfit);
  }
  const Station& start = furthest->station(0);
  throw InputError("The indices leave no room for cells beside the side from {}, at ({}, {}), to "
                   "{}. In index space it touches or crosses another side, or lies outside.",
                   start.origin.name(), region.mirrored ? -start.index[0] : start.index[0],
                   start.index[1], furthest->station(furthest->length).origin.name());
}

} // namespace kerf
