#pragma once

#include "Domain/Domain.h"
#include "Geometry/BoxTree.h"

#include <tbb/parallel_for.h>

#include <optional>

namespace kerf
{

struct Triangle
{
  std::array<Vec3, 3> corners; ///< Counter-clockwise as seen from outside its solid.
  Material solid;
  std::int32_t patch;

  [[nodiscard]] Vec3 doubledArea() const
  {
    return (corners[1] - corners[0]).cross(corners[2] - corners[0]);
  }
  [[nodiscard]] Box box() const { return Box(corners[0]).extend(corners[1]).extend(corners[2]); }

  /// Itself for a positive sign, and else turned round.
  [[nodiscard]] Triangle facing(int sign) const
  {
    return sign > 0 ? *this : Triangle{{corners[0], corners[2], corners[1]}, solid, patch};
  }

  /// Whether it is so narrow that it says nothing of how the surface lies.
  [[nodiscard]] bool isSliver() const
  {
    return doubledArea().squaredNorm() < 1e-10 * std::pow(box().diagonal().squaredNorm(), 2);
  }

  /// The weights of its corners at the point of it that is nearest to `point`.
  [[nodiscard]] Vec3 weightsNear(const Vec3& point) const;

  [[nodiscard]] Vec3 at(const Vec3& weights) const
  {
    return corners[0] + weights[1] * (corners[1] - corners[0]) +
           weights[2] * (corners[2] - corners[0]);
  }

  [[nodiscard]] Vec3 pointNear(const Vec3& point) const { return at(weightsNear(point)); }

  /// For a triangle whose bounding box meets `box`: whether it does itself.
  [[nodiscard]] bool touches(const Box& box) const;
};

/// Where a line passes through a triangle.
struct Hit
{
  double distance; ///< From the line's origin, in units of its direction.
  int change;      ///< 1 if it enters the solid there, and -1 if it leaves.
};

/// Intersects a line along an axis with a triangle. It is watertight: a line through an edge or a
/// vertex is decided exactly, as if it had been moved aside a little.
std::optional<Hit> hitAlongAxis(const Triangle& triangle, const Vec3& origin, int axis);

/// The same for a line in any direction.
std::optional<Hit> hitAlong(const Triangle& triangle, const Vec3& origin, const Vec3& direction);

/// Triangles in the order of their tree.
struct Triangles
{
  Triangles() = default;
  explicit Triangles(std::span<const Triangle> unsorted);

  /// Of the triangles that `make(index)` gives.
  template <typename Make>
  Triangles(std::size_t count, const Make& make)
    : all(count)
    , boxes(count)
    , normals(count)
  {
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t k) { boxes[k] = make(k).box(); });
    tree = BoxTree(boxes);
    tbb::parallel_for(std::size_t{0}, count,
                      [&](std::size_t place)
                      {
                        const Triangle triangle = make(tree.order()[place]);
                        all[place] = triangle;
                        boxes[place] = triangle.box();
                        normals[place] = triangle.doubledArea().normalized();
                      });
  }

  BoxTree tree;
  LargeVector<Triangle> all;
  LargeVector<Box> boxes;
  LargeVector<Vec3> normals; ///< Of unit length, or 0 for a triangle without area.

  /// The place of the nearest triangle within `reach` whose place passes `isWanted`.
  template <typename IsWanted>
  [[nodiscard]] std::optional<std::uint32_t> nearest(const Vec3& point, double reach,
                                                     const IsWanted& isWanted) const
  {
    double least = reach * reach;
    return tree.nearest(
      point, reach,
      [&](std::uint32_t place)
      {
        if (boxes[place].squaredExteriorDistance(point) >= least || !isWanted(place))
        {
          return HUGE_VAL;
        }
        const double distance = (all[place].pointNear(point) - point).squaredNorm();
        least = std::min(least, distance);
        return distance;
      });
  }

  /// Calls `visit(triangle, hit)` where the ray from `origin` up the x axis passes through one.
  template <typename Visit>
  void shoot(const Vec3& origin, const Visit& visit) const
  {
    const Box ray(origin, Vec3(std::numeric_limits<double>::max(), origin.y(), origin.z()));
    tree.search([&](const Box& box) { return overlap(box, ray); },
                [&](std::uint32_t place)
                {
                  const auto hit =
                    overlap(boxes[place], ray) ? hitAlongAxis(all[place], origin, 0) : std::nullopt;
                  if (hit && hit->distance > 0)
                  {
                    visit(all[place], *hit);
                  }
                });
  }
};

} // namespace kerf
