#pragma once

#include "Domain/Triangles.h"

#include <set>

namespace kerf
{

/// What a function from points to materials cannot tell: sheets, which have one material on both
/// sides, and the lines along which a patch ends.
struct Features
{
  /// A run of borders without a corner.
  struct Line
  {
    double length;
    bool isRim; ///< Whether a sheet ends there in the open. If not, two patches meet.
  };

  /// A straight part of a line.
  struct Border
  {
    std::array<Vec3, 2> ends;
    std::array<bool, 2> endsLine;
    Vec3 across;   ///< Of unit length, along the surface, toward the same side all along the line.
    double cosine; ///< Between the normals on its two sides; 1 at a rim.
    std::array<std::int32_t, 2> patches;
    std::int32_t line;

    /// From 0 at its first end to 1 at its second, and beyond.
    [[nodiscard]] double shareAt(const Vec3& point) const
    {
      return (point - ends[0]).dot(ends[1] - ends[0]) / (ends[1] - ends[0]).squaredNorm();
    }

    [[nodiscard]] Vec3 pointNear(const Vec3& point) const
    {
      return ends[0] + std::clamp(shareAt(point), 0.0, 1.0) * (ends[1] - ends[0]);
    }
  };

  /// A connected stretch of rim of a wall that may have been meant to close a room.
  struct Opening
  {
    Vec3 centre;
    std::int32_t patch;
    bool isHole; ///< Whether it is a loop that is small beside its wall.
  };

  /// Closed surfaces of several patches. They belong to the domain.
  struct Skin
  {
    const Triangles* triangles;
    std::vector<Material> materials; ///< For each solid of the triangles.
    std::int32_t firstPatch;
  };

  Triangles sheets; ///< A triangle's solid is its panel: a part of a sheet that no crease divides.
  std::vector<double> panelAreas;
  std::vector<Border> borders; ///< In the order of their tree.
  BoxTree borderTree;
  std::vector<Line> lines;
  std::vector<Opening> openings;
  std::vector<Skin> skins;

  /// For each patch, twice its area over the length of its borders. Infinite if it has none.
  std::vector<double> widths;

  /// For each patch, the pairs of materials that it lies between, the lower first. If that is not
  /// known, there are none.
  std::vector<std::set<std::pair<Material, Material>>> sides;

  [[nodiscard]] bool mayLieBetween(std::int32_t patch, Material a, Material b) const
  {
    return patch >= std::ssize(sides) || sides[patch].empty() ||
           sides[patch].contains(std::minmax(a, b));
  }

  /// Makes the tree of the borders, and puts them in its order.
  void indexBorders();

  /// Adds those of another domain, whose materials and patches follow the given numbers of others.
  void append(const Features& other, Material materialsBefore, std::int32_t patchesBefore);

  /// The patch of the nearest surface of a material that may have the other beyond it, and faces
  /// about the way of `outward` unless that is zero.
  [[nodiscard]] std::optional<std::int32_t> patchNear(const Vec3& point, double reach,
                                                      Material material, Material beyond,
                                                      const Vec3& outward) const;

  /// Calls `visit(border)` for those that may pass through a box.
  template <typename Visit>
  void forEachBorderAt(const Box& box, const Visit& visit) const
  {
    borderTree.search(
      [&](const Box& node) { return overlap(node, box); },
      [&](std::uint32_t place)
      {
        const auto& [a, b] = borders[place].ends;
        if (overlap(Box(a).extend(b), box) && Triangle{{a, b, b}, 0, 0}.touches(box))
        {
          visit(borders[place]);
        }
      });
  }
};

} // namespace kerf
