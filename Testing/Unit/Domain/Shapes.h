#pragma once

#include "../CutCell/Meshing.h"
#include "Domain/Solids/SurfaceDomain.h"

#include <numbers>
#include <random>

namespace kerf::shapes
{

inline constexpr double pi = std::numbers::pi;

/// The image of the unit square, as a grid of triangles that face along d/du x d/dv.
template <typename Map>
TriangleSoup sheet(int across, int along, const Map& map)
{
  TriangleSoup soup;
  soup.patchNames = {"wall"};
  for (int j = 0; j <= along; ++j)
  {
    for (int i = 0; i <= across; ++i)
    {
      const auto at = static_cast<int>(soup.points.size());
      soup.points.push_back(map(1.0 * i / across, 1.0 * j / along));
      if (i < across && j < along)
      {
        soup.triangles.push_back({at, at + 1, at + across + 2});
        soup.triangles.push_back({at, at + across + 2, at + across + 1});
      }
    }
  }
  soup.patches.resize(soup.triangles.size());
  return soup;
}

inline TriangleSoup operator+(TriangleSoup a, const TriangleSoup& b)
{
  const auto first = static_cast<int>(a.points.size());
  a.points.insert(a.points.end(), b.points.begin(), b.points.end());
  for (const auto& [p, q, r] : b.triangles)
  {
    a.triangles.push_back({first + p, first + q, first + r});
  }
  a.patches.resize(a.triangles.size());
  a.patchNames = {"wall"};
  return a;
}

template <typename Map>
TriangleSoup mapped(TriangleSoup soup, const Map& map)
{
  std::ranges::transform(soup.points, soup.points.begin(), map);
  return soup;
}

inline TriangleSoup turned(const TriangleSoup& soup, double angle = 0.52)
{
  const Eigen::AngleAxisd turn(angle, Vec3(1, 2, 3).normalized());
  return mapped(soup, [&](const Vec3& point) -> Vec3 { return turn * point; });
}

/// Turns each facet round with the given chance.
inline TriangleSoup flipped(TriangleSoup soup, double chance = 1.0)
{
  std::mt19937 random(1);
  for (auto& corners : soup.triangles)
  {
    std::swap(corners[0], corners[random() <= chance * std::mt19937::max() ? 1 : 0]);
  }
  return soup;
}

/// Side 0 to 5 of a box, facing outward, in the order xmin, xmax, ymin and so on.
inline TriangleSoup side(const Box& box, int which, int cells = 1)
{
  const int axis = which / 2;
  return flipped(sheet(cells, cells,
                       [&](double u, double v) -> Vec3
                       {
                         Eigen::Array3d at;
                         at[axis] = which % 2;
                         at[(axis + 1) % 3] = u;
                         at[(axis + 2) % 3] = v;
                         return (1 - at) * box.min().array() + at * box.max().array();
                       }),
                 which % 2 == 0 ? 1.0 : -1.0);
}

/// Each side has `growth` more cells along it than the one before.
inline TriangleSoup block(const Box& box, int cells = 1, int growth = 0)
{
  TriangleSoup soup;
  for (int which = 0; which < 6; ++which)
  {
    soup = soup + side(box, which, cells + which * growth);
  }
  return soup;
}

inline TriangleSoup ball(const Vec3& centre, double radius, int cells = 8, int growth = 0)
{
  return mapped(block(cube(-1, 1), cells, growth),
                [&](const Vec3& point) -> Vec3 { return centre + radius * point.normalized(); });
}

inline double enclosedBy(const TriangleSoup& soup)
{
  double volume = 0.0;
  for (const auto& [a, b, c] : soup.triangles)
  {
    volume += soup.points[a].dot(soup.points[b].cross(soup.points[c])) / 6;
  }
  return volume;
}

inline std::vector<NamedSurface> named(const std::vector<TriangleSoup>& soups)
{
  std::vector<NamedSurface> surfaces;
  surfaces.reserve(soups.size());
  for (const TriangleSoup& soup : soups)
  {
    surfaces.push_back({fmt::format("part{}", surfaces.size() + 1), soup});
  }
  return surfaces;
}

/// A domain's mesh, which is expected to be valid.
struct Meshed
{
  CutCellMesh mesh;
  std::string warnings; ///< The domain's.

  Meshed(const Domain& domain, const CutCellOptions& options)
    : mesh(meshOf(domain, options))
  {
    EXPECT_LE(domain.warnings.size(), 1U);
    warnings = domain.warnings.empty() ? "" : domain.warnings[0];
  }

  [[nodiscard]] double volume(int material = 1) const { return volumeOf(mesh, material); }

  /// Of the faces between two materials.
  [[nodiscard]] double area(int a, int b) const
  {
    const SurfaceFaces& faces = mesh.surface;
    double sum = 0.0;
    for (std::size_t face = 0; face < faces.material.size(); ++face)
    {
      const auto corner = [&](Id at) -> Vec3 {
        return faces.points[faces.corners[at]] - faces.points[faces.corners[faces.offsets[face]]];
      };
      Vec3 doubled = Vec3::Zero();
      for (Id at = faces.offsets[face] + 2; at < faces.offsets[face + 1]; ++at)
      {
        doubled += corner(at - 1).cross(corner(at));
      }
      const bool isBetween =
        std::minmax(faces.material[face], faces.neighbourMaterial[face]) == std::minmax(a, b);
      sum += isBetween ? doubled.norm() / 2 : 0.0;
    }
    return sum;
  }
};

/// Inside alone, with cells of 1/8 at the boundary. Merging is off, since it may move a corner.
inline CutCellOptions coarse()
{
  CutCellOptions options;
  options.baseCellSize = 0.5;
  options.extraLevels = 0;
  options.minVolumeFraction = 0;
  return options;
}

template <typename Kind = SurfaceDomain>
Meshed meshed(const std::vector<TriangleSoup>& soups, const CutCellOptions& options = coarse())
{
  Progress progress;
  return {Kind(named(soups), progress), options};
}

} // namespace kerf::shapes
