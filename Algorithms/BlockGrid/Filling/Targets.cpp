#include "BlockGrid/Filling/Targets.h"

#include "BlockGrid/InParallel.h"

namespace kerf
{
namespace
{

/// Calls `visit` with the half-edge by which the strip that starts at `edge` enters each cell.
/// Returns the given half-edge at which it ends.
template <typename Visit>
int walkStrip(const GridLevel& level, int edge, const Visit& visit)
{
  for (;; edge = level.twins[edge])
  {
    visit(edge);
    edge = GridLevel::turned(edge, 2);
    if (level.kinds[edge] != EdgeKind::Inner)
    {
      return edge;
    }
  }
}

/// Sets the widths of one strip from its ends, by distance as `lengths` measures it.
void spreadAlongStrip(const GridLevel& level, int start, const std::vector<Vec2>& lengths,
                      std::vector<Vec2>& widths)
{
  const auto lengthAt = [&](int edge) { return lengths[edge / 4][1 - edge % 2]; };
  const auto widthOf = [&](int edge)
  { return (level.given[level.head(edge)] - level.given[level.tails[edge]]).norm(); };
  double total = 0.0;
  const int end = walkStrip(level, start, [&](int edge) { total += lengthAt(edge); });
  if (end < start)
  {
    return; // The strip is set from its other end.
  }
  const double first = widthOf(start);
  const double slope = (widthOf(end) - first) / total;
  double distance = 0.0;
  walkStrip(level, start,
            [&](int edge)
            {
              widths[edge / 4][edge % 2] = first + slope * (distance + lengthAt(edge) / 2);
              distance += lengthAt(edge);
            });
}

/// Each cell's sizes as a geometric mean over about three cells to either side.
std::vector<Vec2> blurred(const GridLevel& level, std::vector<Vec2> sizes)
{
  const double unit = sizes[0].x();
  std::vector<Eigen::Array2f> logs(sizes.size());
  std::vector<Eigen::Array2f> next(sizes.size());
  inParallel(level.cellCount(), 4096,
             [&](int cell) { logs[cell] = (sizes[cell] / unit).array().cast<float>().log(); });
  const auto average = [&](int cell)
  {
    Eigen::Array2f sum = logs[cell];
    for (int edge = 4 * cell; edge < 4 * cell + 4; ++edge)
    {
      // Nothing is averaged towards or away from a wall, so a geometric series stays as it is.
      const int twin =
        level.twins[edge] < 0 || level.twins[edge ^ 2] < 0 ? edge : level.twins[edge];
      const int swapped = (twin ^ edge) & 1; // Across a cut, i may become j.
      sum += Eigen::Array2f(logs[twin / 4][swapped], logs[twin / 4][1 - swapped]);
    }
    next[cell] = sum / 5;
  };
  for (int pass = 0; pass < 24; ++pass)
  {
    inParallel(level.cellCount(), 4096, average);
    logs.swap(next);
  }
  inParallel(level.cellCount(), 4096,
             [&](int cell) { sizes[cell] = unit * logs[cell].exp().cast<double>(); });
  return sizes;
}

} // namespace

std::vector<Vec2> targetSizes(const GridLevel& level, TargetSpacing spacing)
{
  // Distance along a strip comes from the strips that cross it, so the first round counts cells.
  std::vector<Vec2> lengths(level.cellCount(), Vec2::Ones());
  std::vector<Vec2> widths(level.cellCount());
  for (int round = 0; round < 3; ++round)
  {
    inParallel(static_cast<int>(level.givenEdges.size()), 64,
               [&](int k) { spreadAlongStrip(level, level.givenEdges[k], lengths, widths); });
    lengths.swap(widths);
  }
  return spacing == TargetSpacing::Evened ? blurred(level, std::move(lengths)) : std::move(lengths);
}

std::vector<double> cellWeights(const GridLevel& level)
{
  const std::vector<Vec2> around = blurred(level, level.targets);
  std::vector<double> weights(level.cellCount());
  std::ranges::transform(level.targets, around, weights.begin(),
                         [](const Vec2& own, const Vec2& mean)
                         { return own.cwiseQuotient(mean).prod(); });
  return weights;
}

std::vector<Eigen::Array2f> layerThinness(const GridLevel& level)
{
  std::vector<Eigen::Array2f> thinness(level.cellCount());
  for (std::size_t block = 0; block < level.lines.size(); ++block)
  {
    Vec2 largest = Vec2::Zero();
    for (int cell = level.firstCells[block]; cell < level.firstCells[block + 1]; ++cell)
    {
      largest = largest.cwiseMax(level.targets[cell]);
    }
    for (int cell = level.firstCells[block]; cell < level.firstCells[block + 1]; ++cell)
    {
      for (int axis = 0; axis < 2; ++axis)
      {
        const bool liesOnWall =
          level.twins[4 * cell + 1 - axis] < 0 || level.twins[4 * cell + 3 - axis] < 0;
        const double width = (liesOnWall ? 20 : 1) * level.targets[cell][1 - axis];
        thinness[cell][axis] =
          static_cast<float>(std::min(width, largest[axis]) / level.targets[cell][axis]);
      }
    }
  }
  return thinness;
}

bool keepsWallLayers(const GridLevel& level, const Positions& positions)
{
  const std::vector<Eigen::Array2f> thinness = layerThinness(level);
  const auto isKept = [&](int wallEdge)
  {
    const int rising = GridLevel::turned(wallEdge, 1);
    const double height = (positions[level.head(rising)] - positions[level.tails[rising]]).norm();
    return level.kinds[wallEdge] != EdgeKind::Wall || level.kinds[rising] == EdgeKind::Wall ||
           thinness[rising / 4][rising % 2] < 30 ||
           std::abs(height / level.target(rising) - 1) < 0.05;
  };
  return std::ranges::all_of(level.givenEdges, isKept);
}

} // namespace kerf
