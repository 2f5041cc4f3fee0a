#pragma once

#include "CutCell/CutCellMesh.h"
#include "CutCell/Octree/Lattice.h"

#include <span>

namespace kerf::cutcell
{

/// A point on an interface, with its tangent plane.
struct SurfacePoint
{
  Index point; ///< For an edge point that is as good as on a vertex, that vertex.
  Material before;
  Material after;
  std::int32_t patch;
  Vec3 normal;                 ///< It points into `after`.
  std::array<Index, 2> edge{}; ///< For an edge point, the vertices at the ends.
};

/// How a leaf is made into pieces.
enum class LeafKind : std::uint8_t
{
  Uncut,
  Smooth,    ///< One cap cuts it. Every cut leaf counts as such until it has been cut.
  Intricate, ///< It has a crease, a junction, several caps, or a surface through a vertex.
  StairStep, ///< It stays whole, whatever passes through it.
};

/// The materials at the vertices, and the edge points between them. An edge may have several, so
/// a crease, a thin plate or a thin layer that passes between two vertices is still seen.
struct EdgePoints
{
  struct Vertex
  {
    Material material;
    Index first;
    std::array<std::uint8_t, 4> counts; ///< For each axis, and a 0 that makes them one word.
  };
  Buffer<Vertex> vertices;
  Buffer<SurfacePoint> all;
  Buffer<LeafKind> leafKinds;

  /// Where an edge passes through a gap or a wall that is too thin to keep.
  std::vector<Passage> passages;

  [[nodiscard]] bool isLeafCut(std::size_t leaf) const
  {
    return leafKinds[leaf] != LeafKind::Uncut;
  }

  /// Those on the edge that runs up `axis` from `vertex`, in that direction.
  [[nodiscard]] std::span<const SurfacePoint> on(Index vertex, int axis) const
  {
    const Vertex& entry = vertices[vertex];
    const Index skipped = (axis > 0 ? entry.counts[0] : 0) + (axis > 1 ? entry.counts[1] : 0);
    return {all.data() + entry.first + skipped, entry.counts[axis]};
  }
};

/// Samples the domain on the lattice, and adds the edge points to `points`.
/// Along each edge they lead from the material of one end to that of the other.
EdgePoints findEdgePoints(const Domain& domain, const Lattice& lattice, const Frame& frame,
                          const CutCellOptions& options, Buffer<Vec3>& points, Progress& progress);

} // namespace kerf::cutcell
