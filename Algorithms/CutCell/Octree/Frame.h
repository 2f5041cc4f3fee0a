#pragma once

#include "CutCell/Options.h"

#include <array>
#include <cstdint>

namespace kerf::cutcell
{

using Index = std::uint32_t;

/// A grid position, counted in cells of the deepest level.
using Coord = std::array<std::uint32_t, 3>;

/// A node of the octree, by its low corner and its depth below the root.
struct Cube
{
  Coord origin;
  int depth;
};

/// Where the octree lies in space, and the tolerances that follow from that.
/// The root is larger than the box; what lies outside the box is never split or meshed.
struct Frame
{
  /// Throws InputError if the cells are too many or too small for their coordinates.
  Frame(const Domain& domain, const CutCellOptions& options);

  Box box;
  Coord extent{};    ///< Of the box.
  int baseDepth = 0; ///< Of the largest cells, whose level is 0.
  int depth = 0;     ///< Of the smallest cells.
  Vec3 step;         ///< The size of the smallest cells.

  /// The domain is sampled this far off each vertex, which puts any geometry in general position.
  Vec3 nudge;

  /// Points closer than this fraction of a cell are identified, which takes the nudge back.
  double snap = 0.0;

  /// A point that is not on a side of its face or cell keeps this fraction of it away.
  double margin = 0.0;

  double leastGap = 0.0; ///< The margin, or more where cells must be filled with tetrahedra.

  /// The same for a point that was outside, and is wrong anyway. Farther in, it leaves no fin.
  static constexpr double clearance = 0.02;

  /// Brings a point of the unit square or cube strictly inside.
  template <typename Point>
  [[nodiscard]] Point inside(const Point& at) const
  {
    const Point gap = ((at.array() - 0.5).abs() > 0.501)
                        .select(Point::Constant(clearance), Point::Constant(leastGap));
    return at.cwiseMax(gap).cwiseMin(Point::Ones() - gap);
  }

  [[nodiscard]] std::uint32_t sizeAt(int nodeDepth) const { return 1U << (depth - nodeDepth); }

  [[nodiscard]] bool holds(const Coord& origin) const
  {
    return origin[0] < extent[0] && origin[1] < extent[1] && origin[2] < extent[2];
  }

  [[nodiscard]] Cube childOf(const Cube& cube, unsigned child) const
  {
    const std::uint32_t half = sizeAt(cube.depth + 1);
    return {{cube.origin[0] + (child & 1U) * half, cube.origin[1] + (child >> 1U & 1U) * half,
             cube.origin[2] + (child >> 2U) * half},
            cube.depth + 1};
  }

  /// Which child of a node at `nodeDepth` holds the position.
  [[nodiscard]] unsigned childAt(const Coord& at, int nodeDepth) const
  {
    const int bit = depth - nodeDepth - 1;
    return (at[0] >> bit & 1U) | (at[1] >> bit & 1U) << 1U | (at[2] >> bit & 1U) << 2U;
  }

  [[nodiscard]] Vec3 position(const Coord& at) const
  {
    const auto along = [&](int axis) {
      return at[axis] >= extent[axis] ? box.max()[axis] : box.min()[axis] + at[axis] * step[axis];
    };
    return {along(0), along(1), along(2)};
  }

  /// The low corner of the smallest cell that holds a point, or else is nearest to it.
  [[nodiscard]] Coord coordOf(const Vec3& point) const
  {
    const auto along = [&](int axis)
    {
      return static_cast<std::uint32_t>(
        std::clamp((point[axis] - box.min()[axis]) / step[axis], 0.0, extent[axis] - 1.0));
    };
    return {along(0), along(1), along(2)};
  }

  [[nodiscard]] Box boxOf(const Cube& cube) const
  {
    const std::uint32_t size = sizeAt(cube.depth);
    return {position(cube.origin),
            position({cube.origin[0] + size, cube.origin[1] + size, cube.origin[2] + size})};
  }

  /// The box for a probe to enter. It holds the nudged samples, and a surface that lies on a side.
  [[nodiscard]] Box reachOf(const Box& cell) const
  {
    return {cell.min() - 4.0 * nudge, cell.max() + 4.0 * nudge};
  }

  /// Where the domain is sampled for a point. It never leaves the box.
  [[nodiscard]] Vec3 nudged(const Vec3& point) const
  {
    const auto along = [&](int axis)
    { return point[axis] + (point[axis] < box.max()[axis] ? nudge[axis] : -nudge[axis]); };
    return {along(0), along(1), along(2)};
  }
};

/// The message of a refusal to make about `cells` cells.
[[noreturn]] void refuseCells(double cells, const CutCellOptions& options);

} // namespace kerf::cutcell
