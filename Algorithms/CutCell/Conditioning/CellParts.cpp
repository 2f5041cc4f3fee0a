#include "CutCell/Conditioning/CellParts.h"

namespace kerf::cutcell
{
namespace
{

/// Adds the edges of a face that are shorter than `longest`, and not there yet.
void addEdges(const JudgedMesh& mesh, Index face, const Vec3& perSize, double longest, Edges& edges)
{
  const auto ring = mesh.ringOf(face);
  for (Index from = ring.back(); const Index to : ring)
  {
    const double squared =
      (mesh.points[to] - mesh.points[from]).cwiseProduct(perSize).squaredNorm();
    if (squared < longest * longest &&
        std::ranges::none_of(edges, [&](const Edge& edge)
                             { return std::minmax(edge.from, edge.to) == std::minmax(from, to); }))
    {
      edges.push_back({coarsened(std::sqrt(squared)), from, to});
    }
    from = to;
  }
}

} // namespace

Edges edgesOfFace(const JudgedMesh& mesh, Index face, Index cell, double longest)
{
  Edges edges;
  addEdges(mesh, face, mesh.leafSizeOf(cell).cwiseInverse(), longest, edges);
  sortStably(edges, [](const Edge& edge) { return edge.rank; });
  return edges;
}

Edges edgesOfCell(const JudgedMesh& mesh, Index cell, double longest)
{
  Edges edges;
  const Vec3 perSize = mesh.leafSizeOf(cell).cwiseInverse();
  for (const FaceUse use : mesh.usesOf(cell))
  {
    addEdges(mesh, use.face(), perSize, longest, edges);
  }
  sortStably(edges, [](const Edge& edge) { return edge.rank; });
  return edges;
}

boost::container::small_vector<std::array<Index, 3>, 4>
cornersNearEdges(const JudgedMesh& mesh, Index face, Index cell, double reach)
{
  boost::container::small_vector<std::array<Index, 3>, 4> found;
  const auto ring = mesh.ringOf(face);
  const Vec3 perSize = mesh.leafSizeOf(cell).cwiseInverse();
  for (Index a = ring.back(); const Index b : ring)
  {
    const Vec3 edge = (mesh.points[b] - mesh.points[a]).cwiseProduct(perSize);
    for (const Index point : ring)
    {
      const Vec3 offset = (mesh.points[point] - mesh.points[a]).cwiseProduct(perSize);
      const double along = offset.dot(edge) / edge.squaredNorm();
      const double distance = (offset - along * edge).norm();
      if (point != a && point != b && distance < reach &&
          distance < std::min(along, 1 - along) * edge.norm())
      {
        found.push_back({point, a, b});
      }
    }
    a = b;
  }
  return found;
}

double widthOf(const JudgedMesh& mesh, Index face, Index cell)
{
  const Vec3 size = mesh.leafSizeOf(cell);
  const Vec3 area = faceGeometry(CornerPoints(mesh.points, mesh.ringOf(face))).area;
  return std::sqrt(area.cwiseProduct(size).norm() / size.prod());
}

FaceUses facesBySize(const JudgedMesh& mesh, Index cell)
{
  const Vec3 scale = mesh.leafSizeOf(cell) / mesh.leafSizeOf(cell).prod();
  boost::container::small_vector<std::pair<double, FaceUse>, 24> sized;
  for (const FaceUse use : mesh.usesOf(cell))
  {
    sized.emplace_back(-coarsened(std::sqrt(mesh.outwardArea(use).cwiseProduct(scale).norm())),
                       use);
  }
  sortStably(sized, [](const auto& entry) { return entry.first; });
  FaceUses faces(sized.size());
  std::ranges::transform(sized, faces.begin(), [](const auto& entry) { return entry.second; });
  return faces;
}

} // namespace kerf::cutcell
