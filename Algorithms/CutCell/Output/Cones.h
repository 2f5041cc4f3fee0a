#pragma once

#include "Core/Geometry.h"

#include <array>
#include <optional>
#include <vector>

namespace kerf::cutcell
{

/// A triangle, or a plane convex quad, that faces out of a polyhedron.
struct Tile
{
  std::array<int, 4> corners;
  int size;
  int face; ///< The polyhedron's face that it is a part of, or -1.
};

/// A tetrahedron or a pyramid.
struct Cone
{
  Tile base;
  int apex;
};

/// Fills a closed polyhedron with cones of positive volume, which keep its tiles. Their apexes are
/// added to `points`: one if the polyhedron is star-shaped, and else more.
/// It finds none for a surface that crosses itself, or is thinner than `thinnest` somewhere.
std::optional<std::vector<Cone>> fillWithCones(const std::vector<Tile>& tiles,
                                               std::vector<Vec3>& points, double thinnest,
                                               unsigned attempts);

} // namespace kerf::cutcell
