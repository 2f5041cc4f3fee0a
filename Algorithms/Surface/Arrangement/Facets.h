#pragma once

#include "Surface/Arrangement/Tetrahedra.h"

namespace kerf::surface
{

/// Twice the number of a face, plus 1 where the solid lies on its outside, as in a drilled hole.
using FaceLabel = int;

/// Convex polygons that bound a solid whose faces are linear within each tetrahedron.
struct Facets
{
  /// A corner of a polygon, and the edge that leaves it.
  struct Corner
  {
    /// The triangle of the grid that the edge lies in, or 0 if it lies in another face.
    std::uint64_t triangle;
    MeshIndex point;

    /// In another face: which of the four wedges between the two faces the polygon bounds.
    int wedge;
  };

  /// A point is where one face meets an edge of the grid, two a triangle or three a tetrahedron.
  KeyTable keys;
  std::vector<Vec3> points;    ///< In units of the grid.
  std::vector<Corner> corners; ///< Counter-clockwise as seen from outside.
  std::vector<std::uint32_t> ends;
  std::vector<FaceLabel> labels;
};

/// The facets in some of an octree's cubes. Those that are no leaves are passed over.
Facets cutFacets(const FaceOctree& octree, const Tetrahedra& tetrahedra,
                 std::span<const FaceOctree::Cube> cubes);

} // namespace kerf::surface
