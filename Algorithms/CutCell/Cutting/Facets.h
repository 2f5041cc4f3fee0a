#pragma once

#include "CutCell/Cutting/EdgePoints.h"
#include "CutCell/Cutting/PieceMesh.h"

namespace kerf::cutcell
{

/// Which faces of the mesh are the facets of each smallest grid face.
struct Facets
{
  struct AtVertex
  {
    Index first;
    std::array<std::uint8_t, 3> counts;

    /// A bit for each face that is neither whole nor split by a chord. The two facets at a chord
    /// have its patch, and it runs from the last corner of each to the first.
    std::uint8_t intricate;
  };
  Buffer<AtVertex> vertices;

  /// The tangent planes of the points inside grid faces, from `firstFacePoint` on.
  /// A kink or a junction has none, and its materials are equal.
  Buffer<SurfacePoint> facePoints;
  Index firstFacePoint = 0;

  /// The first facet of the face with this low corner and normal, and the one after its last.
  [[nodiscard]] std::array<Index, 2> of(Index vertex, int axis) const
  {
    const AtVertex& entry = vertices[vertex];
    const Index first =
      entry.first + (axis > 0 ? entry.counts[0] : 0) + (axis > 1 ? entry.counts[1] : 0);
    return {first, first + entry.counts[axis]};
  }
};

/// Contours each grid face once, for both of its leaves, and adds its facets to `mesh`.
/// They face up their axis, and have their material on both sides until the leaves are cut.
/// The patches of the box's sides follow the domain's own.
Facets contourFaces(const Domain& domain, const Lattice& lattice, const EdgePoints& edgePoints,
                    const Frame& frame, const CutCellOptions& options, PieceMesh& mesh,
                    Progress& progress);

} // namespace kerf::cutcell
