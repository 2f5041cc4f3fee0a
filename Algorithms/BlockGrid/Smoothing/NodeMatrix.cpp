#include "BlockGrid/Smoothing/NodeMatrix.h"

#include <bit>
#include <numeric>

namespace kerf
{

IndexLists placesByKey(std::span<const int> keys, int count)
{
  IndexLists lists;
  lists.starts.assign(count + 1, 0);
  for (const int key : keys)
  {
    if (key >= 0)
    {
      ++lists.starts[key];
    }
  }
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  lists.items.resize(lists.starts.back());
  for (int place = static_cast<int>(keys.size()) - 1; place >= 0; --place)
  {
    if (keys[place] >= 0)
    {
      lists.items[--lists.starts[keys[place]]] = place;
    }
  }
  return lists;
}

double dotProduct(const NodeVectors& a, const NodeVectors& b)
{
  constexpr std::size_t batch = 8192;
  std::vector<double> sums(a.size() / batch + 1);
  inParallel(static_cast<int>(sums.size()), 1,
             [&](int k)
             {
               double sum = 0.0;
               for (std::size_t node = k * batch; node < std::min(a.size(), (k + 1) * batch);
                    ++node)
               {
                 sum += a[node].dot(b[node]);
               }
               sums[k] = sum;
             });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

void TaskColours::add(std::span<const int> touches, std::span<const int> writes)
{
  std::uint32_t taken = 0;
  for (const int node : touches)
  {
    taken |= m_atNodes[node];
  }
  const int colour = std::countr_one(taken);
  if (colour == 32)
  {
    m_groups.push_back({m_tasks++}); // With every bit taken, it runs alone.
    return;
  }
  m_groups[colour].push_back(m_tasks++);
  for (const int node : writes)
  {
    m_atNodes[node] |= 1U << colour;
  }
}

NodeMatrix::NodeMatrix(const GridLevel& level)
{
  const IndexLists corners = placesByKey(level.tails, level.nodeCount());
  std::vector<int> lastRow(level.nodeCount(), -1);
  columns.items.reserve(9 * std::size_t(level.nodeCount()));
  for (int row = 0; row < level.nodeCount(); ++row)
  {
    for (const int corner :
         level.roles[row] == NodeRole::Fixed ? std::span<const int>() : corners[row])
    {
      for (const int column : std::span(&level.tails[corner & ~3], 4))
      {
        if (level.roles[column] != NodeRole::Fixed && std::exchange(lastRow[column], row) != row)
        {
          columns.items.push_back(column);
        }
      }
    }
    columns.endList();
  }
  entries.resize(columns.items.size());
}

void NodeMatrix::setZero()
{
  inParallel(static_cast<int>(entries.size()), 1 << 15, [&](int k) { entries[k].setZero(); });
}

} // namespace kerf
