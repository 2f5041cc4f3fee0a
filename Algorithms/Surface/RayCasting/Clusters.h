#pragma once

#include "Scene/Tape.h"

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

namespace kerf::surface
{

/// Pruning a tape of this many steps costs more than it saves.
inline constexpr std::size_t shortTape = 64;

inline Box grown(const Box& box, double margin)
{
  return {box.min() - Vec3::Constant(margin), box.max() + Vec3::Constant(margin)};
}

template <typename PointOf, typename Body>
void visitClusters(const Tape& tape, std::span<std::uint32_t> items, double reach,
                   const PointOf& pointOf, const Body& body)
{
  constexpr std::size_t smallCluster = 128;
  if (tape.size() <= shortTape)
  {
    body(tape, items);
    return;
  }
  Box box;
  for (const std::uint32_t item : items)
  {
    box.extend(pointOf(item));
  }
  const Tape local = tape.pruned(grown(box, reach));
  int axis = 0;
  if (box.sizes().maxCoeff(&axis) <= 2 * reach || items.size() <= smallCluster ||
      local.size() <= shortTape)
  {
    body(local, items);
    return;
  }
  const double middle = box.center()[axis];
  const auto isLow = [&](std::uint32_t item) { return pointOf(item)[axis] < middle; };
  const std::size_t high = items.end() - std::partition(items.begin(), items.end(), isLow);
  visitClusters(local, items.first(items.size() - high), reach, pointOf, body);
  visitClusters(local, items.last(high), reach, pointOf, body);
}

/// Calls `body(shorterTape, indices)` on groups of nearby items out of [0, count). The tape is
/// valid within `reach` of each `pointOf(index)` of the group.
template <typename PointOf, typename Body>
void forEachCluster(const Tape& tape, std::size_t count, double reach, const PointOf& pointOf,
                    const Body& body)
{
  std::vector<std::uint32_t> items(count);
  std::iota(items.begin(), items.end(), 0);
  if (count > 0)
  {
    visitClusters(tape, items, reach, pointOf, body);
  }
}

} // namespace kerf::surface
