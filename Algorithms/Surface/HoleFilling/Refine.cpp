#include "Surface/HoleFilling/Refine.h"

#include "Surface/HalfEdges.h"

#include <numbers>

namespace kerf::surface
{
namespace
{

class PatchRefiner
{
public:
  PatchRefiner(HalfEdges mesh, std::vector<Vec3> points, std::vector<double> scales, double growth)
    : m_mesh(std::move(mesh))
    , m_points(std::move(points))
    , m_scales(std::move(scales))
    , m_growth(growth)
  {
  }

  /// Returns whether any triangle was split.
  bool splitOnce()
  {
    const MeshIndex before = m_mesh.vertexCount();
    for (MeshIndex edge = 0, end = m_mesh.edgeCount(); edge < end; edge += 3)
    {
      const MeshTriangle corners = m_mesh.corners(edge);
      const auto [a, b, c] = corners;
      const Vec3 centroid = (m_points[a] + m_points[b] + m_points[c]) / 3;
      const auto grownFrom = [&](MeshIndex corner)
      { return m_scales[corner] + m_growth * (centroid - m_points[corner]).norm(); };
      const double scale = m_growth > 0 ? std::min({grownFrom(a), grownFrom(b), grownFrom(c)})
                                        : (m_scales[a] + m_scales[b] + m_scales[c]) / 3;
      const auto isFar = [&](MeshIndex corner)
      {
        return std::numbers::sqrt2 * (centroid - m_points[corner]).norm() >
               std::max(scale, m_scales[corner]);
      };
      // A sliver is left to the flips: its parts would be thinner still.
      const double area = (m_points[b] - m_points[a]).cross(m_points[c] - m_points[a]).norm();
      if (area > 0.3 * scale * scale && std::ranges::all_of(corners, isFar))
      {
        m_points.push_back(centroid);
        m_scales.push_back(scale);
        m_mesh.around(m_mesh.splitTriangle(edge / 3),
                      [&](MeshIndex spoke) { m_suspects.push_back(HalfEdges::next(spoke)); });
        flipSuspects();
      }
    }
    return m_mesh.vertexCount() > before;
  }

  void appendTo(TriangleMesh& whole, std::vector<double>& scales,
                std::vector<MeshIndex> places) const
  {
    for (std::size_t point = places.size(); point < m_points.size(); ++point)
    {
      places.push_back(static_cast<MeshIndex>(whole.points.size()));
      whole.points.push_back(m_points[point]);
      scales.push_back(m_scales[point]);
    }
    for (MeshIndex edge = 0; edge < m_mesh.edgeCount(); edge += 3)
    {
      const auto [a, b, c] = m_mesh.corners(edge);
      whole.triangles.push_back({places[a], places[b], places[c]});
      whole.isPatch.push_back(1);
    }
  }

private:
  /// Whether the apex beyond `edge` lies in the circumsphere of its triangle, with the two
  /// unfolded, and a flip would leave both triangles facing as they did.
  [[nodiscard]] bool wantsFlip(MeshIndex edge) const
  {
    const Vec3& a = m_points[m_mesh.from(edge)];
    const Vec3& b = m_points[m_mesh.to(edge)];
    const Vec3& c = m_points[m_mesh.apex(edge)];
    const Vec3& d = m_points[m_mesh.apex(m_mesh.twin(edge))];
    const Vec3 left = (a - c).cross(b - c);
    const Vec3 right = (b - d).cross(a - d);
    const double sineOfSum = left.norm() * (a - d).dot(b - d) + right.norm() * (a - c).dot(b - c);
    const double noise = 1e-9 * (a - c).norm() * (b - c).norm() * (a - d).norm() * (b - d).norm();
    return sineOfSum < -noise && (c - a).cross(a - d).dot((d - b).cross(b - c)) > 0;
  }

  void flipSuspects()
  {
    // On a curved patch flips need not come to an end.
    for (MeshIndex budget = m_mesh.edgeCount(); !m_suspects.empty() && budget > 0;)
    {
      const MeshIndex edge = m_suspects.back();
      const MeshIndex back = m_mesh.twin(edge);
      m_suspects.pop_back();
      if (back != noIndex && wantsFlip(edge) && m_mesh.canFlip(edge))
      {
        m_mesh.flip(edge);
        --budget;
        m_suspects.insert(m_suspects.end(),
                          {edge / 3 * 3 + 1, edge / 3 * 3 + 2, back / 3 * 3 + 1, back / 3 * 3 + 2});
      }
    }
    m_suspects.clear();
  }

  HalfEdges m_mesh;
  std::vector<Vec3> m_points;
  std::vector<double> m_scales;
  double m_growth;
  std::vector<MeshIndex> m_suspects;
};

} // namespace

std::vector<double> rimScales(const TriangleMesh& mesh)
{
  std::vector<double> scales(mesh.points.size());
  std::vector<int> counts(scales.size());
  for (std::size_t index = 0; index < mesh.triangles.size(); ++index)
  {
    for (int corner = 0; corner < 3 && mesh.isPatch[index] == 0; ++corner)
    {
      const MeshIndex a = mesh.triangles[index][corner];
      const MeshIndex b = mesh.triangles[index][(corner + 1) % 3];
      const double length = (mesh.points[a] - mesh.points[b]).norm();
      scales[a] += (length - scales[a]) / ++counts[a];
      scales[b] += (length - scales[b]) / ++counts[b];
    }
  }
  return scales;
}

void refinePatches(TriangleMesh& mesh, std::vector<double>& scales, double growth,
                   Progress& progress)
{
  std::vector<MeshTriangle> patches;
  for (std::size_t index = 0; index < mesh.triangles.size(); ++index)
  {
    if (mesh.isPatch[index] != 0)
    {
      patches.push_back(mesh.triangles[index]);
    }
  }
  eraseTriangles(mesh.triangles, mesh.isPatch,
                 [&](std::size_t index) { return mesh.isPatch[index] != 0; });
  const std::vector<MeshIndex> places = renumberPoints(patches);
  std::vector<Vec3> points;
  std::vector<double> localScales;
  for (const MeshIndex place : places)
  {
    points.push_back(mesh.points[place]);
    localScales.push_back(scales[place]);
  }
  PatchRefiner refiner(HalfEdges(places.size(), patches), std::move(points), std::move(localScales),
                       growth);
  while (refiner.splitOnce())
  {
    progress.check();
  }
  refiner.appendTo(mesh, scales, places);
}

} // namespace kerf::surface
