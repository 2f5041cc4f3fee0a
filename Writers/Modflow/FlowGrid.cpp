#include "Writers/Modflow/FlowGrid.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Quality/Validation.h"
#include "Writers/Named/Measures.h"

#include <fmt/format.h>
#include <tbb/parallel_sort.h>

#include <numbers>
#include <numeric>

namespace kerf
{
namespace
{

/// A centre counts as at least this part of its whole distance away from a face's plane, so that a
/// cell that is not star-shaped still has positive conductances.
constexpr double leastNormalShare = 0.02;

/// Nodes are staggered if they have at least this part of the thinner one's height in common.
/// Those of a thin layer that dips have less, or nothing, and MODFLOW would then part them.
constexpr double leastOverlap = 0.25;

double distanceTo(const FaceGeometry& face, const Vec3& way)
{
  return std::max(face.area.normalized().dot(way), leastNormalShare * way.norm());
}

std::vector<FlowNode> nodesOf(const PolyhedralMesh& mesh, Progress& progress)
{
  const Buffer<CellGeometry> cells = measureCells(mesh, progress);
  std::vector<FlowNode> nodes(cells.size());
  forEach(cells.size(), 2048, progress,
          [&](std::size_t cell)
          {
            double area = 0.0;
            mesh.forEachFace(cell, [&](std::span<const Id> face)
                             { area += std::abs(measureFace(mesh.points, face).area.z()) / 2; });
            nodes[cell] = {static_cast<std::int32_t>(cell), cells[cell].centre, area,
                           cellVolume(mesh, cell) / area};
          });
  for (const FlowNode& node : nodes)
  {
    if (!(node.top() > node.bottom()))
    {
      throw InputError("The cell at ({:g}) has no volume, which MODFLOW does not allow. Mesh "
                       "Report marks all such cells.",
                       fmt::join(node.centre, ", "));
    }
  }
  tbb::parallel_sort(nodes, [](const FlowNode& a, const FlowNode& b)
                     { return std::pair(b.centre.z(), a.cell) < std::pair(a.centre.z(), b.cell); });
  return nodes;
}

/// The faces from a node to a later one, added up.
struct SharedFaces
{
  std::int32_t other;
  double area = 0.0;
  Vec3 areaVector = Vec3::Zero();
  Vec3 offsets = Vec3::Zero(); ///< The way from the first centre, times the area.
  Vec2 moments = Vec2::Zero(); ///< The distance from each of the two centres, times the area.
};

/// Adds the connection as each node sees it, from the same numbers, since MODFLOW compares them.
void connect(const FlowGrid& grid, std::int32_t node, const SharedFaces& faces,
             std::vector<FlowConnection>& connections)
{
  const FlowNode& a = grid.nodes[node];
  const FlowNode& b = grid.nodes[faces.other];
  const Vec2 distances = faces.moments / faces.area;
  const double overlap = std::min(a.top(), b.top()) - std::max(a.bottom(), b.bottom());
  FlowConnection there{node, faces.other, ConnectionKind::Vertical, distances[0], faces.area, 0.0};
  double backDegrees = 0.0;
  if (-faces.areaVector.z() > faces.areaVector.head<2>().norm())
  {
    // Here MODFLOW takes half of each thickness for the distance.
    there.size *= (a.thickness + b.thickness) / (2 * distances.sum());
  }
  else
  {
    const bool isStaggered = overlap >= leastOverlap * std::min(a.thickness, b.thickness);
    there.kind = isStaggered ? ConnectionKind::Staggered : ConnectionKind::Horizontal;
    there.size *= isStaggered
                    ? 1 / overlap
                    : (distances[0] / a.thickness + distances[1] / b.thickness) / distances.sum();
    const double bearing =
      std::atan2(faces.areaVector.y(), faces.areaVector.x()) * 180 / std::numbers::pi;
    there.degrees = std::fmod(bearing + 360, 360);
    backDegrees = std::fmod(bearing + 180, 360);
  }
  there.area = faces.area;
  there.conductance = faces.area / distances.sum();
  there.toGhost = (faces.offsets - distances[0] * faces.areaVector) / faces.area;
  const Vec3 backToGhost =
    a.centre - b.centre + (faces.offsets + distances[1] * faces.areaVector) / faces.area;
  connections.push_back(there);
  connections.push_back({faces.other, node, there.kind, distances[1], there.size, backDegrees,
                         there.area, there.conductance, backToGhost});
}

void connectToLaterNodes(const NamedMesh& mesh, const FlowGrid& grid, std::int32_t node,
                         std::vector<FlowConnection>& connections)
{
  std::vector<SharedFaces> shared;
  forEachLinkedFace(mesh.cells, mesh.links, grid.nodes[node].cell,
                    [&](std::span<const Id> points, std::int32_t neighbour)
                    {
                      if (neighbour == FaceLinks::boundary || grid.nodeOfCell[neighbour] < node)
                      {
                        return;
                      }
                      const std::int32_t other = grid.nodeOfCell[neighbour];
                      auto sum = std::ranges::find(shared, other, &SharedFaces::other);
                      sum = sum != shared.end() ? sum : shared.insert(sum, {other});
                      const FaceGeometry face = measureFace(mesh.cells.points, points);
                      sum->area += face.area.norm();
                      sum->areaVector += face.area;
                      sum->offsets += face.area.norm() * (face.centre - grid.nodes[node].centre);
                      sum->moments +=
                        face.area.norm() *
                        Vec2(distanceTo(face, face.centre - grid.nodes[node].centre),
                             distanceTo(face, grid.nodes[other].centre - face.centre));
                    });
  for (const SharedFaces& faces : shared)
  {
    faces.area > 0 ? connect(grid, node, faces, connections) : void();
  }
}

} // namespace

FlowGrid toFlowGrid(const NamedMesh& mesh, Progress& progress)
{
  FlowGrid grid{nodesOf(mesh.cells, progress), {}, {}, {}};
  grid.nodeOfCell.resize(grid.nodes.size());
  for (std::int32_t node = 0; node < std::ssize(grid.nodes); ++node)
  {
    grid.nodeOfCell[grid.nodes[node].cell] = node;
  }
  grid.connections = gather<FlowConnection>(
    grid.nodes.size(), progress,
    [&](std::size_t node, std::vector<FlowConnection>& connections)
    { connectToLaterNodes(mesh, grid, static_cast<std::int32_t>(node), connections); });
  tbb::parallel_sort(grid.connections, [](const FlowConnection& a, const FlowConnection& b)
                     { return std::pair(a.node, a.other) < std::pair(b.node, b.other); });
  grid.firstConnection.resize(grid.nodes.size() + 1);
  for (const FlowConnection& link : grid.connections)
  {
    ++grid.firstConnection[link.node + 1];
  }
  std::partial_sum(grid.firstConnection.begin(), grid.firstConnection.end(),
                   grid.firstConnection.begin());
  return grid;
}

FlowFace flowFaceOf(const NamedMesh& mesh, const FlowGrid& grid, const NamedFace& face)
{
  std::vector<Id> points;
  pointsOfFace(mesh.cells, face.cell, face.face, points);
  const FaceGeometry geometry = measureFace(mesh.cells.points, points);
  const Vec3& centre = grid.nodes[grid.nodeOfCell[face.cell]].centre;
  return {geometry.centre, geometry.area.normalized(), geometry.area.norm(),
          distanceTo(geometry, geometry.centre - centre)};
}

} // namespace kerf
