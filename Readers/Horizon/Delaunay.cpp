#include "Readers/Horizon/Delaunay.h"

#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>

#include <map>

namespace kerf
{
namespace
{

using Corners = std::array<std::int32_t, 3>;

/// Each Voronoi vertex is the centre of an empty circle through three points or more.
std::vector<Corners> dualOfVoronoi(std::span<const LatticePoint> points)
{
  boost::polygon::default_voronoi_builder builder;
  for (const auto& [x, y] : points)
  {
    builder.insert_point(x, y);
  }
  boost::polygon::voronoi_diagram<double> diagram;
  builder.construct(&diagram);
  std::vector<Corners> triangles;
  for (const auto& vertex : diagram.vertices())
  {
    const auto site = [](const auto* edge)
    { return static_cast<std::int32_t>(edge->cell()->source_index()); };
    const auto* first = vertex.incident_edge();
    for (const auto* edge = first->rot_next(); edge->rot_next() != first; edge = edge->rot_next())
    {
      triangles.push_back({site(first), site(edge), site(edge->rot_next())});
    }
  }
  return triangles;
}

struct Sliver
{
  std::size_t triangle;
  std::pair<std::int32_t, std::int32_t> base;
  double length;
};

/// The triangles with an angle above 179 degrees, longest first.
std::vector<Sliver> findSlivers(std::span<const LatticePoint> points,
                                const std::vector<Corners>& triangles)
{
  constexpr double flatCosine = -0.99985;
  const auto place = [&](std::int32_t point) { return Vec2(points[point][0], points[point][1]); };
  std::vector<Sliver> slivers;
  for (std::size_t index = 0; index < triangles.size(); ++index)
  {
    for (int k = 0; k < 3; ++k)
    {
      const std::pair base(triangles[index][(k + 1) % 3], triangles[index][(k + 2) % 3]);
      const Vec2 a = place(base.first) - place(triangles[index][k]);
      const Vec2 b = place(base.second) - place(triangles[index][k]);
      if (a.dot(b) < flatCosine * a.norm() * b.norm())
      {
        slivers.push_back({index, base, (a - b).norm()});
      }
    }
  }
  std::ranges::stable_sort(slivers, std::greater(), &Sliver::length);
  return slivers;
}

/// Peels from the rim inward, so that no hole opens.
void peelSlivers(std::span<const LatticePoint> points, std::vector<Corners>& triangles)
{
  constexpr Corners peeled = {-1, -1, -1};
  const std::vector<Sliver> slivers = findSlivers(points, triangles);
  std::map<std::pair<std::int32_t, std::int32_t>, const Corners*> behindBase;
  for (const Sliver& sliver : slivers)
  {
    behindBase[sliver.base] = &peeled;
  }
  for (const Corners& corners : triangles)
  {
    for (int k = 0; k < 3; ++k)
    {
      if (const auto found = behindBase.find({corners[(k + 1) % 3], corners[k]});
          found != behindBase.end())
      {
        found->second = &corners;
      }
    }
  }
  for (const Sliver& sliver : slivers)
  {
    if (*behindBase[sliver.base] == peeled)
    {
      triangles[sliver.triangle] = peeled;
    }
  }
  std::erase(triangles, Corners(peeled));
}

} // namespace

std::vector<LatticePoint> toLattice(std::span<const Vec3> points)
{
  Eigen::AlignedBox2d box;
  for (const Vec3& point : points)
  {
    box.extend(Vec2(point.head<2>() / 2)); // Halved, so that no difference overflows.
  }
  const double side = box.sizes().maxCoeff();
  std::vector<LatticePoint> lattice;
  for (const Vec3& point : points)
  {
    const Vec2 at =
      side > 0 ? Vec2((point.head<2>() / 2 - box.min()) / side * (1 << 30)) : Vec2(0, 0);
    lattice.push_back({static_cast<std::int32_t>(std::lround(at.x())),
                       static_cast<std::int32_t>(std::lround(at.y()))});
  }
  return lattice;
}

std::vector<Corners> delaunayTriangles(std::span<const LatticePoint> points)
{
  std::vector<Corners> triangles = dualOfVoronoi(points);
  peelSlivers(points, triangles);
  return triangles;
}

} // namespace kerf
