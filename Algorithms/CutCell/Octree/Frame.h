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

  /// A plane mesh is one base cell thick along this axis, and shows the domain at `section`.
  int emptyAxis = -1;
  double section = 0.0;
  std::array<bool, 3> periodic{};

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

  [[nodiscard]] bool isPlane() const { return emptyAxis >= 0; }
  [[nodiscard]] bool isPeriodic() const { return periodic[0] || periodic[1] || periodic[2]; }

  /// That of a whole cell.
  [[nodiscard]] Vec3 leafSizeAt(int level) const
  {
    Vec3 size = step * sizeAt(baseDepth + level);
    if (isPlane())
    {
      size[emptyAxis] = box.sizes()[emptyAxis];
    }
    return size;
  }

  /// The least of a whole cell's sides that depend on its level.
  [[nodiscard]] double leafWidthAt(int level) const
  {
    const Vec3 size = leafSizeAt(level);
    return isPlane() ? std::min(size[(emptyAxis + 1) % 3], size[(emptyAxis + 2) % 3])
                     : size.minCoeff();
  }

  /// The point of the domain that a point of the mesh stands for.
  [[nodiscard]] Vec3 inDomain(Vec3 point) const
  {
    if (isPlane())
    {
      point[emptyAxis] = section;
    }
    return point;
  }

  [[nodiscard]] bool isOnSide(const Vec3& point, int axis) const
  {
    return point[axis] == box.min()[axis] || point[axis] == box.max()[axis];
  }

  [[nodiscard]] bool isOnPeriodicSide(const Vec3& point) const
  {
    return (periodic[0] && isOnSide(point, 0)) || (periodic[1] && isOnSide(point, 1)) ||
           (periodic[2] && isOnSide(point, 2));
  }

  /// Of a point on one of an axis's two sides, the like point on the other.
  [[nodiscard]] Vec3 opposite(Vec3 point, int axis) const
  {
    point[axis] = point[axis] == box.min()[axis] ? box.max()[axis] : box.min()[axis];
    return point;
  }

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
      return static_cast<std::uint32_t>(std::clamp((point[axis] - box.min()[axis]) / step[axis],
                                                   0.0,
                                                   axis == emptyAxis ? 0.0 : extent[axis] - 1.0));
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
    return {inDomain(cell.min()) - 4.0 * nudge, inDomain(cell.max()) + 4.0 * nudge};
  }

  /// Where the domain is sampled for a point. It never leaves the box.
  [[nodiscard]] Vec3 nudged(const Vec3& point) const
  {
    const auto along = [&](int axis)
    { return point[axis] + (point[axis] < box.max()[axis] ? nudge[axis] : -nudge[axis]); };
    return inDomain({along(0), along(1), along(2)});
  }
};

/// The message of a refusal to make about `cells` cells.
[[noreturn]] void refuseCells(double cells, const CutCellOptions& options);

} // namespace kerf::cutcell
