#include "BlockGrid/Filling/Hierarchy.h"

#include "BlockGrid/Plane.h"

#include <boost/pending/disjoint_sets.hpp>

#include <numeric>

namespace kerf
{
namespace
{

/// The blocks' lines, joined into whole grid lines across the contacts.
class WholeLines
{
public:
  explicit WholeLines(const BlockLayout& layout)
    : m_layout(layout)
  {
    for (const GridBlock& block : layout.blocks)
    {
      m_firsts.push_back(m_firsts.back() + block.cells[0] + 1);
      m_firsts.push_back(m_firsts.back() + block.cells[1] + 1);
    }
    boost::disjoint_sets_with_storage<> sets(m_firsts.back());
    forEachContact(
      [&](const SideEdge& here, const Contact& contact)
      {
        const SideEdge& there = contact.across;
        for (int end = 0; end < 2 && there.block >= 0; ++end)
        {
          const int otherEnd = runTogether(here.side, there.side) ? end : 1 - end;
          sets.union_set(piece(here.block, here.side % 2, here.k + end),
                         piece(there.block, there.side % 2, there.k + otherEnd));
        }
      });
    for (int k = 0; k < m_firsts.back(); ++k)
    {
      m_wholes.push_back(static_cast<int>(sets.find_set(k)));
    }
  }

  /// `lines` without every other one of those that may go.
  [[nodiscard]] std::vector<KeptLines> thinned(std::vector<KeptLines> lines) const
  {
    std::vector<char> stays(m_wholes.size(), 0);
    std::vector<char> goes(m_wholes.size(), 0);
    std::vector<std::vector<int>> neighbours(m_wholes.size());
    std::vector<int> order;
    forEachRun(lines,
               [&](int block, int axis, const std::vector<int>& run)
               {
                 stays[whole(block, axis, run.front())] = stays[whole(block, axis, run.back())] = 1;
                 for (std::size_t k = 1; k + 1 < run.size(); ++k)
                 {
                   const int line = order.emplace_back(whole(block, axis, run[k]));
                   neighbours[line].push_back(whole(block, axis, run[k - 1]));
                   neighbours[line].push_back(whole(block, axis, run[k + 1]));
                   if (isFeature(block, axis, {run[k - 1], run[k], run[k + 1]}) ||
                       (run.size() == 3 && lines.size() == 1))
                   {
                     stays[line] = 1;
                   }
                 }
               });
    for (const int line : order)
    {
      const auto blocks = [&](int other) { return other == line || goes[other] != 0; };
      goes[line] = stays[line] == 0 && std::ranges::none_of(neighbours[line], blocks) ? 1 : 0;
    }
    forEachRun(lines, [&](int block, int axis, std::vector<int>& run)
               { std::erase_if(run, [&](int k) { return goes[whole(block, axis, k)] != 0; }); });
    return lines;
  }

private:
  [[nodiscard]] int piece(int block, int axis, int k) const
  {
    return m_firsts[2 * block + axis] + k;
  }
  [[nodiscard]] int whole(int block, int axis, int k) const
  {
    return m_wholes[piece(block, axis, k)];
  }

  template <typename Visit>
  void forEachContact(const Visit& visit) const
  {
    for (int block = 0; block < std::ssize(m_layout.blocks); ++block)
    {
      for (int side = 0; side < 4; ++side)
      {
        for (int k = 0; k < m_layout.blocks[block].cells[side % 2]; ++k)
        {
          visit(SideEdge{block, side, k}, m_layout.contacts[block][side][k]);
        }
      }
    }
  }

  template <typename Visit>
  static void forEachRun(std::vector<KeptLines>& lines, const Visit& visit)
  {
    for (int block = 0; block < std::ssize(lines); ++block)
    {
      visit(block, 0, lines[block][0]);
      visit(block, 1, lines[block][1]);
    }
  }

  /// Whether the middle of three lines ends where the block's contact changes, or at a sharp bend.
  [[nodiscard]] bool isFeature(int block, int axis, const std::array<int, 3>& three) const
  {
    const auto endsAtFeature = [&](int side)
    {
      const Contact& before = m_layout.contacts[block][side][three[1] - 1];
      const Contact& after = m_layout.contacts[block][side][three[1]];
      const auto node = [&](int k) { return m_layout.blocks[block].sideNode(side, three[k]); };
      if (before.kind != after.kind || before.across.block != after.across.block ||
          before.across.side != after.across.side ||
          std::abs(before.across.k - after.across.k) > 1 ||
          (before.across.block >= 0 && m_layout.role(node(1)) == NodeRole::Fixed))
      {
        return true;
      }
      const auto at = [&](int k) { return m_layout.given[node(k)].position; };
      return after.kind != EdgeKind::Inner &&
             std::abs(plane::angleBetween(at(1) - at(0), at(2) - at(1))) > plane::radians(50);
    };
    return endsAtFeature(axis) || endsAtFeature(axis + 2);
  }

  const BlockLayout& m_layout;
  std::vector<int> m_firsts{0};
  std::vector<int> m_wholes;
};

std::vector<KeptLines> allLines(const BlockLayout& layout)
{
  std::vector<KeptLines> lines(layout.blocks.size());
  for (std::size_t block = 0; block < lines.size(); ++block)
  {
    for (int axis = 0; axis < 2; ++axis)
    {
      lines[block][axis].resize(layout.blocks[block].cells[axis] + 1);
      std::iota(lines[block][axis].begin(), lines[block][axis].end(), 0);
    }
  }
  return lines;
}

/// For each line of `fine`, the two lines of `coarse` around it, or the same line twice.
std::vector<std::array<int, 2>> linesAround(const std::vector<int>& fine,
                                            const std::vector<int>& coarse)
{
  std::vector<std::array<int, 2>> around;
  for (const int line : fine)
  {
    const int next = static_cast<int>(std::ranges::lower_bound(coarse, line) - coarse.begin());
    around.push_back({coarse[next] == line ? next : next - 1, next});
  }
  return around;
}

/// How far along `axis` an inner node of a block should lie between its two neighbours.
double shareAlong(const GridLevel& level, int block, const GridIndex& node, int axis)
{
  const auto length = [&](int along)
  {
    double sum = 0.0;
    for (const int across : {node[1 - axis] - 1, node[1 - axis]})
    {
      GridIndex cell{};
      cell[axis] = along;
      cell[1 - axis] = std::clamp(across, 0, level.cellsAlong(block, 1 - axis) - 1);
      sum += level.targets[level.cellAt(block, cell[0], cell[1])][axis];
    }
    return sum;
  };
  const double before = length(node[axis] - 1);
  return before / (before + length(node[axis]));
}

std::vector<Parents> findParents(const GridLevel& fine, const GridLevel& coarse)
{
  std::vector<Parents> parents(fine.nodeCount());
  for (int block = 0; block < std::ssize(fine.lines); ++block)
  {
    const auto columns = linesAround(fine.lines[block][0], coarse.lines[block][0]);
    const auto rows = linesAround(fine.lines[block][1], coarse.lines[block][1]);
    for (int j = 0; j < std::ssize(rows); ++j)
    {
      for (int i = 0; i < std::ssize(columns); ++i)
      {
        const auto [west, east] = columns[i];
        const auto [south, north] = rows[j];
        const double s = west == east ? 0.0 : shareAlong(fine, block, {i, j}, 0);
        const double t = south == north ? 0.0 : shareAlong(fine, block, {i, j}, 1);
        parents[fine.nodeAt(block, i, j)] = {
          {coarse.nodeAt(block, west, south), coarse.nodeAt(block, east, south),
           coarse.nodeAt(block, west, north), coarse.nodeAt(block, east, north)},
          {(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t}};
      }
    }
  }
  return parents;
}

/// Shifts the line that leaves a wall at the head of `wallEdge`, less with distance from the wall.
void followWall(const GridLevel& level, int wallEdge, const Positions& interpolated,
                Positions& positions)
{
  const int foot = level.head(wallEdge);
  const Vec2 shift = level.given[foot] - interpolated[foot];
  const double reach = 4 * level.target(wallEdge);
  std::vector<std::pair<int, double>> line;
  double distance = 0.0;
  for (int edge = GridLevel::turned(wallEdge, 1); edge >= 0 && distance < reach;
       edge = level.ahead(edge))
  {
    distance += (interpolated[level.head(edge)] - interpolated[level.tails[edge]]).norm();
    if (level.roles[level.head(edge)] == NodeRole::Fixed || std::ssize(line) == level.nodeCount())
    {
      break;
    }
    line.emplace_back(level.head(edge), distance);
  }
  for (const auto& [node, along] : line)
  {
    positions[node] += std::max(0.0, 1 - along / std::min(reach, distance)) * shift;
  }
}

} // namespace

GridHierarchy buildHierarchy(const BlockLayout& layout, TargetSpacing spacing, Progress& progress)
{
  const WholeLines wholeLines(layout);
  GridHierarchy hierarchy;
  hierarchy.levels.push_back(makeLevel(layout, allLines(layout), spacing));
  while (hierarchy.levels.back().cellCount() > 64)
  {
    progress.check();
    const GridLevel& fine = hierarchy.levels.back();
    GridLevel coarse = makeLevel(layout, wholeLines.thinned(fine.lines), TargetSpacing::AsGiven);
    if (coarse.cellCount() > 0.8 * fine.cellCount())
    {
      break;
    }
    hierarchy.parents.push_back(findParents(fine, coarse));
    hierarchy.levels.push_back(std::move(coarse));
  }
  return hierarchy;
}

Positions refinePositions(const GridHierarchy& hierarchy, int level, const Positions& coarse)
{
  const GridLevel& fine = hierarchy.levels[level];
  Positions interpolated(fine.nodeCount());
  for (int node = 0; node < fine.nodeCount(); ++node)
  {
    const auto& [nodes, weights] = hierarchy.parents[level][node];
    const Vec2& first = coarse[nodes[0]];
    interpolated[node] =
      first + (weights[1] * (coarse[nodes[1]] - first) + weights[2] * (coarse[nodes[2]] - first) +
               weights[3] * (coarse[nodes[3]] - first));
  }
  Positions positions = interpolated;
  for (const int edge : fine.givenEdges)
  {
    const int node = fine.head(edge);
    if (fine.kinds[edge] == EdgeKind::Wall && interpolated[node] != fine.given[node])
    {
      followWall(fine, edge, interpolated, positions);
      positions[node] = fine.given[node];
    }
  }
  return positions;
}

} // namespace kerf
