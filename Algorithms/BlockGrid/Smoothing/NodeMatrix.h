#pragma once

#include "BlockGrid/Filling/Level.h"
#include "BlockGrid/InParallel.h"

#include <cstdint>
#include <span>

namespace kerf
{

/// A vector for each node: a displacement or a force.
using NodeVectors = std::vector<Vec2>;

/// Lists of integers, stored one after the other.
struct IndexLists
{
  std::vector<std::int64_t> starts{0};
  std::vector<int> items;

  [[nodiscard]] int size() const { return static_cast<int>(starts.size()) - 1; }
  [[nodiscard]] std::span<const int> operator[](int list) const
  {
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }
  void endList() { starts.push_back(std::ssize(items)); }
};

/// For each number below `count`, the places in `keys` that hold it. Negative keys are left out.
IndexLists placesByKey(std::span<const int> keys, int count);

/// The sum of the products, with the same bits for any number of threads.
double dotProduct(const NodeVectors& a, const NodeVectors& b);

/// Sorts tasks into colours, so that those of one colour can run at once.
class TaskColours
{
public:
  explicit TaskColours(int nodeCount)
    : m_atNodes(nodeCount, 0)
  {
  }

  /// Adds the next task, which may not run beside one that writes a node that it `touches`.
  void add(std::span<const int> touches, std::span<const int> writes);

  /// The tasks of each colour.
  [[nodiscard]] const std::vector<std::vector<int>>& groups() const { return m_groups; }

private:
  std::vector<std::uint32_t> m_atNodes; ///< A bit for each colour that writes the node.
  std::vector<std::vector<int>> m_groups{32};
  int m_tasks = 0;
};

/// A symmetric matrix with a 2 x 2 entry for any two movable nodes of a cell.
struct NodeMatrix
{
  IndexLists columns; ///< By node; empty for a fixed one.
  std::vector<Eigen::Matrix2d> entries;

  explicit NodeMatrix(const GridLevel& level);

  /// The place of an entry in `entries`, or -1 if there is none.
  [[nodiscard]] std::int64_t find(int row, int column) const
  {
    for (std::int64_t k = columns.starts[row]; k < columns.starts[row + 1]; ++k)
    {
      if (columns.items[k] == column)
      {
        return k;
      }
    }
    return -1;
  }

  [[nodiscard]] Vec2 rowTimes(int row, const NodeVectors& x) const
  {
    Vec2 sum = Vec2::Zero();
    for (std::int64_t k = columns.starts[row]; k < columns.starts[row + 1]; ++k)
    {
      sum.noalias() += entries[k] * x[columns.items[k]];
    }
    return sum;
  }

  void setZero();
};

} // namespace kerf
