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
