#include "BlockGrid/Indexing/OutlineMesh.h"

#include "Core/Error.h"

#include <boost/polygon/voronoi.hpp>

#include <map>
#include <numeric>

namespace kerf
{
namespace
{

using OutlineTriangles = std::vector<std::array<int, 3>>;

/// The triangles of the whole convex hull, from the dual of the Voronoi diagram.
OutlineTriangles delaunayTriangles(const OutlineMesh& mesh)
{
  Eigen::AlignedBox2d box;
  std::ranges::for_each(mesh.vertices,
                        [&](const OutlineVertex& vertex) { box.extend(vertex.position); });
  const double scale = 1e9 / box.sizes().maxCoeff();
  boost::polygon::default_voronoi_builder builder;
  for (int k = 0; k < mesh.size(); ++k)
  {
    Vec2 point = (mesh.at(k) - box.min()) * scale;
    if (mesh.vertices[k].isShared) // Each pass of a shared point moves into its own wedge.
    {
      const Vec2 before = mesh.edge(mesh.previous[k]);
      const double step = 1e-3 * scale * std::min(before.norm(), mesh.edge(k).norm());
      point +=
        step * plane::direction(plane::heading(before) + mesh.bend(k) / 2 + plane::quarterTurn);
    }
    builder.insert_point(static_cast<int>(std::lround(point.x())),
                         static_cast<int>(std::lround(point.y())));
  }
  boost::polygon::voronoi_diagram<double> diagram;
  builder.construct(&diagram);

  OutlineTriangles triangles;
  const auto site = [](const auto* edge) { return static_cast<int>(edge->cell()->source_index()); };
  for (const auto& vertex : diagram.vertices())
  {
    const auto* first = vertex.incident_edge();
    for (const auto* edge = first->rot_next(); edge->rot_next() != first; edge = edge->rot_next())
    {
      triangles.push_back({site(first), site(edge), site(edge->rot_next())});
    }
  }
  return triangles;
}

using TriangleByEdge = std::map<std::pair<int, int>, int>;

TriangleByEdge trianglesByEdge(const OutlineTriangles& triangles)
{
  TriangleByEdge byEdge;
  for (int triangle = 0; triangle < std::ssize(triangles); ++triangle)
  {
    for (int k = 0; k < 3; ++k)
    {
      byEdge[{triangles[triangle][k], triangles[triangle][(k + 1) % 3]}] = triangle;
    }
  }
  return byEdge;
}

/// Keeps the triangles that can be reached from the inner side of the outline.
void keepInside(const OutlineTriangles& all, const TriangleByEdge& byEdge, OutlineMesh& mesh)
{
  std::vector<int> numbers(all.size(), -1);
  const auto reach = [&](int from, int to)
  {
    const int triangle = byEdge.at({from, to});
    if (numbers[triangle] < 0)
    {
      numbers[triangle] = static_cast<int>(mesh.triangles.size());
      mesh.triangles.push_back(all[triangle]);
    }
    return numbers[triangle];
  };
  for (int k = 0; k < mesh.size(); ++k)
  {
    mesh.triangleAtEdge.push_back(reach(k, mesh.next[k]));
  }
  for (std::size_t done = 0; done < mesh.triangles.size(); ++done)
  {
    const std::array<int, 3> corners = mesh.triangles[done];
    for (int k = 0; k < 3; ++k)
    {
      if (mesh.next[corners[k]] != corners[(k + 1) % 3] &&
          byEdge.contains({corners[(k + 1) % 3], corners[k]}))
      {
        reach(corners[(k + 1) % 3], corners[k]);
      }
    }
  }
}

/// `mesh`'s rings with new points on each edge, at the shares of it that `sharesOn(vertex)` lists.
template <typename Shares>
OutlineRegion withPointsAdded(const OutlineMesh& mesh, const Shares& sharesOn)
{
  OutlineRegion region(mesh.ringCount());
  for (int ring = 0; ring < mesh.ringCount(); ++ring)
  {
    for (int k = mesh.ringStarts[ring]; k < mesh.ringStarts[ring + 1]; ++k)
    {
      region[ring].push_back(mesh.vertices[k]);
      for (const double share : sharesOn(k))
      {
        region[ring].push_back({mesh.at(k) + share * mesh.edge(k),
                                mesh.vertices[share < 0.5 ? k : mesh.next[k]].origin});
      }
    }
  }
  return region;
}

/// Near the middle of an edge, a power of two from its sharper end. The two sides of an acute
/// corner are then split alike, and do not split each other without end.
double splittingShare(const OutlineMesh& mesh, int vertex)
{
  const double length = mesh.edge(vertex).norm();
  const double share = std::exp2(std::round(std::log2(length / 2))) / length;
  return std::abs(mesh.bend(vertex)) > std::abs(mesh.bend(mesh.next[vertex])) ? share : 1 - share;
}

/// Twice the area of a triangle times the gradient of the hat function of its corner `k`.
Vec2 hatNormal(const OutlineMesh& mesh, int triangle, int k)
{
  const std::array<int, 3>& corners = mesh.triangles[triangle];
  return plane::leftOf(mesh.at(corners[(k + 2) % 3]) - mesh.at(corners[(k + 1) % 3]));
}

double doubledArea(const OutlineMesh& mesh, int triangle)
{
  const Vec2 a = hatNormal(mesh, triangle, 0);
  const Vec2 b = hatNormal(mesh, triangle, 1);
  return std::max(plane::cross(a, b), 1e-9 * a.norm() * b.norm());
}

} // namespace

OutlineMesh linkedRings(const OutlineRegion& region)
{
  OutlineMesh mesh;
  for (const OutlineRing& ring : region)
  {
    const int first = mesh.ringStarts.emplace_back(mesh.size());
    for (int k = 0, count = static_cast<int>(ring.size()); k < count; ++k)
    {
      mesh.vertices.push_back(ring[k]);
      mesh.next.push_back(first + (k + 1) % count);
      mesh.previous.push_back(first + (k + count - 1) % count);
    }
  }
  mesh.ringStarts.push_back(mesh.size());
  return mesh;
}

double OutlineMesh::bendAtScale(int vertex, double reach) const
{
  const auto offset = [&](const std::vector<int>& onward)
  {
    int k = vertex;
    double left = reach;
    for (; onward[k] != vertex && (at(onward[k]) - at(k)).norm() < left; k = onward[k])
    {
      left -= (at(onward[k]) - at(k)).norm();
    }
    return Vec2(at(k) - at(vertex) + left * (at(onward[k]) - at(k)).normalized());
  };
  const double own = bend(vertex);
  if (vertices[vertex].isPinned)
  {
    return own; // Its neighbours are pinned too.
  }
  return std::abs(own) < 1e-6 ? 0.0
                              : std::clamp(plane::angleBetween(-offset(previous), offset(next)),
                                           std::min(own, 0.0), std::max(own, 0.0));
}

Eigen::SparseMatrix<double> OutlineMesh::stiffness() const
{
  std::vector<int> unknowns(size());
  std::iota(unknowns.begin(), unknowns.end(), 0);
  return stiffness(unknowns, size());
}

Eigen::SparseMatrix<double> OutlineMesh::stiffness(const std::vector<int>& unknowns,
                                                   int count) const
{
  std::vector<Eigen::Triplet<double>> entries;
  for (int triangle = 0; triangle < std::ssize(triangles); ++triangle)
  {
    for (int pair = 0; pair < 9; ++pair)
    {
      entries.emplace_back(
        unknowns[triangles[triangle][pair / 3]], unknowns[triangles[triangle][pair % 3]],
        hatNormal(*this, triangle, pair / 3).dot(hatNormal(*this, triangle, pair % 3)) /
          (2 * doubledArea(*this, triangle)));
    }
  }
  Eigen::SparseMatrix<double> matrix(count, count);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

Eigen::VectorXd OutlineMesh::loadOf(const std::vector<Vec2>& gradients) const
{
  Eigen::VectorXd load = Eigen::VectorXd::Zero(size());
  for (int triangle = 0; triangle < std::ssize(triangles); ++triangle)
  {
    for (int k = 0; k < 3; ++k)
    {
      load[triangles[triangle][k]] += hatNormal(*this, triangle, k).dot(gradients[triangle]) / 2;
    }
  }
  return load;
}

Vec2 OutlineMesh::gradient(int triangle, const Vec3& values) const
{
  return ((values[1] - values[0]) * hatNormal(*this, triangle, 1) +
          (values[2] - values[0]) * hatNormal(*this, triangle, 2)) /
         doubledArea(*this, triangle);
}

OutlineMesh triangulateOutline(OutlineRegion region, double spacing)
{
  OutlineMesh mesh = linkedRings(region);
  region = withPointsAdded(
    mesh,
    [&](int k)
    {
      std::vector<double> shares(static_cast<std::size_t>(mesh.edge(k).norm() / spacing));
      std::ranges::generate(shares,
                            [&, n = 0.0]() mutable { return ++n / double(shares.size() + 1); });
      return shares;
    });
  const int mostVertices = 20'000 + 8 * mesh.size();
  for (int round = 0;; ++round)
  {
    mesh = linkedRings(region);
    const OutlineTriangles all = delaunayTriangles(mesh);
    const TriangleByEdge byEdge = trianglesByEdge(all);
    int missing = -1;
    region = withPointsAdded(mesh,
                             [&](int k)
                             {
                               missing = byEdge.contains({k, mesh.next[k]}) ? missing : k;
                               return std::vector(missing == k ? 1 : 0, splittingShare(mesh, k));
                             });
    if (missing < 0)
    {
      keepInside(all, byEdge, mesh);
      return mesh;
    }
    if (round == 40 || mesh.size() > mostVertices)
    {
      throw InputError("The outline all but touches itself near {}. Widen the gap or close it.",
                       mesh.vertices[missing].origin.name());
    }
  }
}

} // namespace kerf
