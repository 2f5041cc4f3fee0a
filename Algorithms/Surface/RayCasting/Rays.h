#pragma once

#include "Core/Progress.h"
#include "Scene/Tape.h"
#include "Surface/TriangleMesh.h"

#include <optional>
#include <span>
#include <vector>

namespace kerf::surface
{

/// Rays along z through a box. The outermost rows and columns lie beyond it, and hit nothing.
struct RayGrid
{
  /// `rayLevels` halvings of the box's longest side give `resolution`.
  RayGrid(const Box& bounds, int quadtreeLevels, int rayLevels);

  [[nodiscard]] Vec2 position(int column, int row) const
  {
    return {lines[0][std::min(column, columns() - 1)], lines[1][std::min(row, rows() - 1)]};
  }
  [[nodiscard]] int columns() const { return static_cast<int>(lines[0].size()); }
  [[nodiscard]] int rows() const { return static_cast<int>(lines[1].size()); }
  [[nodiscard]] std::size_t ray(int column, int row) const
  {
    return static_cast<std::size_t>(row) * columns() + column;
  }

  /// The space between the rays at two opposite corners.
  [[nodiscard]] Box beam(const Vec2& low, const Vec2& high) const
  {
    return {Vec3(low.x(), low.y(), bottom), Vec3(high.x(), high.y(), top)};
  }

  double spacing;    ///< Of the lines, but for those that are added at thin walls.
  double resolution; ///< Two hits on a ray that are closer than this may be missed.
  std::array<std::vector<double>, 2> lines; ///< The x of each column, and the y of each row.
  double bottom;
  double top;
};

/// Where the rays meet the surface. Each ray has an even number of hits, in ascending order, so
/// a hit with an even index enters the solid and one with an odd index leaves it.
struct Hits
{
  std::vector<MeshIndex> first; ///< Where each ray starts in `points`, and where the last ends.
  LargeVector<Vec3> points;
};

/// Splits the grid as a quadtree of beams, and finds every hit in those that may meet the surface.
Hits castRays(const Tape& tape, const RayGrid& grid, Progress& progress);

/// A length of a beam that may hold surface.
struct Slab
{
  double bottom;
  double top;
  Tape tape;
  std::optional<Interval> slope = std::nullopt; ///< Along z. If absent, each cast bounds it anew.
};

/// The parts of `outer`, no longer than `length`, that may hold surface within a narrower beam.
std::vector<Slab> narrowSlabs(std::span<const Slab> outer, Box beam, double length);

struct RayHit
{
  int ray;
  double height;
  auto operator<=>(const RayHit&) const = default;
};

/// The hits of more rays in the beam of `slabs`, by ray and then by height. The first and the last
/// ray are opposite corners of a rectangle that holds the others.
std::vector<RayHit> castBundle(std::span<const Slab> slabs, const RayGrid& grid,
                               std::span<const Vec2> rays);

} // namespace kerf::surface
