#pragma once

#include "Writers/Named/NamedMesh.h"

namespace kerf
{

/// MODFLOW takes a cell for an upright prism. This one has the cell's volume, its area as seen
/// from above, and its centre.
struct FlowNode
{
  std::int32_t cell;
  Vec3 centre;
  double area;
  double thickness;

  [[nodiscard]] double top() const { return centre.z() + thickness / 2; }
  [[nodiscard]] double bottom() const { return centre.z() - thickness / 2; }
};

/// The values of IHC.
enum class ConnectionKind : std::uint8_t
{
  Vertical,
  Horizontal, ///< Each node conducts over its whole thickness.
  Staggered   ///< Both conduct over the heights that they have in common.
};

/// All faces between two nodes, as one of them sees them.
struct FlowConnection
{
  std::int32_t node;
  std::int32_t other;
  ConnectionKind kind;
  double distance; ///< CL12: from the centre of `node` to the faces, along their normals.
  double size;     ///< HWVA: the width or area for which MODFLOW finds the faces' conductance.
  double degrees;  ///< ANGLDEGX: the bearing of their normal, from x towards y.
  double area = 0.0;
  double conductance = 0.0;    ///< For a conductivity of 1.
  Vec3 toGhost = Vec3::Zero(); ///< From the centre of `node` to the normal through the faces'.
};

/// A mesh as MODFLOW 6 sees it. Between nodes of conductivity K, the conductance that it computes
/// is K times the true area of their faces, over the sum of the two true distances.
struct FlowGrid
{
  std::vector<FlowNode> nodes; ///< From the highest down, as vertical connections must run.
  std::vector<std::int32_t> nodeOfCell;
  std::vector<FlowConnection> connections;  ///< Sorted by node, and then by the other node.
  std::vector<std::size_t> firstConnection; ///< Of each node, and last their number.

  [[nodiscard]] std::span<const FlowConnection> connectionsOf(std::size_t node) const
  {
    return {connections.data() + firstConnection[node],
            connections.data() + firstConnection[node + 1]};
  }
};

/// Throws InputError if a cell has no volume.
FlowGrid toFlowGrid(const NamedMesh& mesh, Progress& progress);

/// What a boundary condition on a face needs.
struct FlowFace
{
  Vec3 centre;
  Vec3 normal;
  double area;
  double distance; ///< As in a connection.
};

FlowFace flowFaceOf(const NamedMesh& mesh, const FlowGrid& grid, const NamedFace& face);

} // namespace kerf
