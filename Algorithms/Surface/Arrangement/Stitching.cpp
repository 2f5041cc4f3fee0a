#include "Surface/Arrangement/Stitching.h"

#include "Core/Parallel.h"

#include <map>

namespace kerf::surface
{
namespace
{

class Stitcher
{
public:
  explicit Stitcher(std::span<Facets> parts)
  {
    KeyTable keys;
    std::vector<MeshIndex> moved;
    for (Facets& part : parts)
    {
      moved.clear();
      for (const GridKey& key : part.keys.keys())
      {
        const auto [index, isNew] = keys.insert(key);
        if (isNew)
        {
          addPoint(key, part.points[moved.size()]);
        }
        moved.push_back(index);
      }
      for (Facets::Corner& corner : part.corners)
      {
        corner.point = moved[corner.point];
      }
      forEachPolygon(part, [&](Polygon polygon, FaceLabel) { countCreaseEdges(polygon); });
    }
    for (const Facets& part : parts)
    {
      forEachPolygon(part, [&](Polygon polygon, FaceLabel label) { addPolygon(polygon, label); });
    }
  }

  LabelledMesh take() { return std::move(m_mesh); }

private:
  using Polygon = std::span<const Facets::Corner>;

  template <typename Visit>
  static void forEachPolygon(const Facets& part, const Visit& visit)
  {
    for (std::size_t index = 0, begin = 0; index < part.ends.size(); begin = part.ends[index++])
    {
      visit(Polygon(part.corners).subspan(begin, part.ends[index] - begin), part.labels[index]);
    }
  }

  static GridKey edgeKey(MeshIndex a, MeshIndex b, int wedge = -1)
  {
    return {0, {std::min(a, b), std::max(a, b), wedge}};
  }

  void addPoint(const GridKey& key, const Vec3& point)
  {
    for (int which = 0; which < 2 && key.faces[1] >= 0 && key.faces[2] < 0; ++which)
    {
      const MeshIndex line = m_lines.insert({key.place, {key.faces[which], -1, -1}}).first;
      m_linePoints.resize(m_lines.keys().size());
      m_linePoints[line].push_back(static_cast<MeshIndex>(m_mesh.points.size()));
    }
    m_mesh.points.push_back(point);
  }

  void countCreaseEdges(Polygon polygon)
  {
    for (std::size_t at = 0; at < polygon.size(); ++at)
    {
      if (polygon[at].triangle == 0)
      {
        const MeshIndex to = polygon[(at + 1) % polygon.size()].point;
        const MeshIndex edge = m_creaseEdges.insert(edgeKey(polygon[at].point, to)).first;
        m_uses.resize(m_creaseEdges.keys().size());
        ++m_uses[edge];
      }
    }
  }

  /// A face that matters only beyond a triangle of the grid has cut the edges in it from that side.
  void addPointsBetween(MeshIndex from, MeshIndex to, MeshIndex line)
  {
    const Vec3 way = m_mesh.points[to] - m_mesh.points[from];
    const auto along = [&](MeshIndex point)
    { return way.dot(m_mesh.points[point] - m_mesh.points[from]); };
    const auto first = std::ssize(m_loop);
    std::ranges::copy_if(m_linePoints[line], std::back_inserter(m_loop),
                         [&](MeshIndex point)
                         { return along(point) > 0 && along(point) < along(to); });
    std::ranges::sort(m_loop.begin() + first, m_loop.end(), {}, along);
  }

  /// Of four polygons on an edge, the two that bound one wedge of the solid get their own midpoint.
  void addOwnMidpoint(MeshIndex from, MeshIndex to, int wedge)
  {
    const auto [entry, isNew] =
      m_midpoints.try_emplace(edgeKey(from, to, wedge).faces, m_mesh.points.size());
    if (isNew)
    {
      const Vec3 middle = (m_mesh.points[from] + m_mesh.points[to]) / 2;
      m_mesh.points.push_back(middle);
    }
    m_loop.push_back(entry->second);
  }

  void addPolygon(Polygon polygon, FaceLabel label)
  {
    m_loop.clear();
    for (std::size_t at = 0; at < polygon.size(); ++at)
    {
      const auto [triangle, from, wedge] = polygon[at];
      const MeshIndex to = polygon[(at + 1) % polygon.size()].point;
      m_loop.push_back(from);
      if (triangle == 0 && m_uses[m_creaseEdges.find(edgeKey(from, to))] > 2)
      {
        addOwnMidpoint(from, to, wedge);
      }
      else if (const MeshIndex line = m_lines.find({triangle, {label / 2, -1, -1}});
               line != noIndex)
      {
        addPointsBetween(from, to, line);
      }
    }
    if (m_loop.size() > polygon.size()) // A fan from a corner could join two points of one edge.
    {
      Vec3 centre = Vec3::Zero();
      for (const Facets::Corner& corner : polygon)
      {
        centre += m_mesh.points[corner.point] / static_cast<double>(polygon.size());
      }
      m_loop.push_back(polygon[0].point);
      m_loop.insert(m_loop.begin(), static_cast<MeshIndex>(m_mesh.points.size()));
      m_mesh.points.push_back(centre);
    }
    for (std::size_t at = 1; at + 1 < m_loop.size(); ++at)
    {
      m_mesh.triangles.push_back({m_loop[0], m_loop[at], m_loop[at + 1]});
      m_mesh.labels.push_back(label);
    }
  }

  LabelledMesh m_mesh;
  KeyTable m_lines; ///< Where a face meets a triangle of the grid, and is cut there by others.
  std::vector<std::vector<MeshIndex>> m_linePoints;
  KeyTable m_creaseEdges;
  std::vector<int> m_uses;
  std::map<std::array<int, 3>, MeshIndex> m_midpoints;
  std::vector<MeshIndex> m_loop;
};

} // namespace

LabelledMesh linearBoundary(const FaceOctree& octree, Progress& progress)
{
  constexpr std::size_t grain = 1024;
  const Tetrahedra tetrahedra(octree);
  const std::span cubes(octree.cubes());
  std::vector<Facets> parts(cubes.size() / grain + 1);
  forEachBlock(cubes.size(), grain, progress,
               [&](std::size_t begin, std::size_t end) {
                 parts[begin / grain] =
                   cutFacets(octree, tetrahedra, cubes.subspan(begin, end - begin));
               });
  LabelledMesh mesh = Stitcher(parts).take();
  for (Vec3& point : mesh.points)
  {
    point = octree.placeOf(point);
  }
  return mesh;
}

} // namespace kerf::surface
