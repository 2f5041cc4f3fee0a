#pragma once

#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

/// A rim, and how the surface leaves it.
struct RimShape
{
  std::vector<MeshIndex> points;

  /// For the edge from each point to the next, the unit vector square to it that points into its
  /// triangle.
  std::vector<Vec3> intoSurface;
};

/// What one patch is to cover: the inside of a rim, less the insides of those nested in it.
struct HoleOutline
{
  std::vector<MeshIndex> points; ///< Of the outer rim, and then of the others.
  std::size_t outerSize = 0;

  /// Simple polygons that tile it, as positions in `points`.
  std::vector<std::vector<int>> polygons;

  /// The inside of one rim.
  static HoleOutline within(const std::vector<MeshIndex>& rim);
};

struct HolePlan
{
  std::vector<HoleOutline> holes;
  std::size_t borders = 0; ///< Rims that stay open, since their lids would lie on the surface.
};

/// Joins each rim to those that lie directly within it, about in its plane, unless that ring would
/// lie on the surface itself. The other rims get lids, again unless those would.
HolePlan planHoles(std::span<const Vec3> points, std::span<const RimShape> shapes);

} // namespace kerf::surface
