#pragma once

#include "Core/Progress.h"
#include "Scene/Tape.h"
#include "Surface/TriangleMesh.h"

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
    return origin + spacing * Vec2(column, row);
  }
  [[nodiscard]] std::size_t ray(int column, int row) const
  {
    return static_cast<std::size_t>(row) * columns + column;
  }

  /// The space between the rays at two opposite corners.
  [[nodiscard]] Box beam(const Vec2& low, const Vec2& high) const
  {
    return {Vec3(low.x(), low.y(), bottom), Vec3(high.x(), high.y(), top)};
  }

  double spacing;
  double resolution; ///< Two hits on a ray that are closer than this may be missed.
  int columns;
  int rows;
  Vec2 origin;
  double bottom;
  double top;
};

/// Where the rays meet the surface. Each ray has an even number of hits, in ascending order, so
/// a hit with an even index enters the solid and one with an odd index leaves it.
struct Hits
{
  std::vector<MeshIndex> first; ///< Where each ray starts in `points`, and where the last ends.
  std::vector<Vec3> points;
};

/// Splits the grid as a quadtree of beams, and finds every hit in those that may meet the surface.
Hits castRays(const Tape& tape, const RayGrid& grid, Progress& progress);

/// A length of a beam that may hold surface.
struct Slab
{
  double bottom;
  double top;
  Tape tape;
};

/// The parts of `outer`, no longer than `length`, that may hold surface within a narrower beam.
std::vector<Slab> narrowSlabs(std::span<const Slab> outer, Box beam, double length);

/// The heights of the hits of one more ray, anywhere in the beam of `slabs`.
std::vector<double> castRay(std::span<const Slab> slabs, const RayGrid& grid, const Vec2& position);

} // namespace kerf::surface
