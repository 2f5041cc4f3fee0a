#pragma once

#include "Core/Progress.h"
#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

/// A triangle with the places of its corners.
struct PlacedTriangle
{
  MeshTriangle corners;
  std::array<Vec3, 3> at;

  [[nodiscard]] Vec3 areaVector() const { return (at[1] - at[0]).cross(at[2] - at[0]); }
  [[nodiscard]] Box box() const { return Box(at[0]).extend(at[1]).extend(at[2]); }
};

/// Whether an edge of one passes through the other. To touch is not to cross.
bool cross(const PlacedTriangle& one, const PlacedTriangle& other);

/// Whether two triangles share an edge, and lie on each other.
bool foldOnto(const PlacedTriangle& one, const PlacedTriangle& other);

/// The triangles that pass through another, ascending. Two of which neither is among the first
/// `suspects` are not tested. Triangles that only touch, or lie in one plane, do not cross.
std::vector<MeshIndex> findCrossings(std::span<const Vec3> points,
                                     std::span<const MeshTriangle> triangles, std::size_t suspects,
                                     Progress& progress);

} // namespace kerf::surface
