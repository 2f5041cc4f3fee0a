#pragma once

#include "Shapes.h"

#include "Domain/Walls/WallsDomain.h"

#include <fmt/format.h>

// Surfaces with several patches.
namespace kerf::shapes
{

/// One surface, of which each part is the patch of its name.
inline NamedSurface patched(const std::vector<std::pair<std::string, TriangleSoup>>& parts)
{
  NamedSurface all = {"part", {}};
  std::vector<std::string>& names = all.soup.patchNames;
  for (const auto& [name, soup] : parts)
  {
    names.insert(names.end(), std::ranges::count(names, name) > 0 ? 0 : 1, name);
    appendSoup(all.soup, soup,
               static_cast<std::int32_t>(std::ranges::find(names, name) - names.begin()));
  }
  return all;
}

inline TriangleSoup parallelogram(const Vec3& corner, const Vec3& along, const Vec3& across)
{
  return sheet(1, 1, [&](double u, double v) -> Vec3 { return corner + u * along + v * across; });
}

inline double uniform(std::mt19937& random, double least, double most)
{
  return least + (most - least) * static_cast<double>(random() % 100'000) / 100'000;
}

inline Vec3 uniformIn(std::mt19937& random, const Box& box)
{
  Vec3 point;
  std::ranges::generate(point, [&] { return uniform(random, 0, 1); });
  return box.min() + point.cwiseProduct(box.sizes());
}

inline Eigen::Matrix3d randomTurn(std::mt19937& random)
{
  const Vec3 axis = uniformIn(random, cube(-1, 1)).normalized();
  return Eigen::AngleAxisd(uniform(random, 0, 2 * pi), axis).toRotationMatrix();
}

/// Surfaces as solids, of which the types in the options may make sheets.
inline SurfaceDomain solidsOf(const std::vector<NamedSurface>& surfaces,
                              const CutCellOptions& options)
{
  Progress progress;
  const auto isSheet = [&](const Legend& legend, std::size_t patch)
  { return isTwoSided(typeInTable(legend, patch, options).value_or(PatchType::Wall)); };
  return {surfaces,
          progress,
          {.needsVolume = false,
           .isSheet = isSheet,
           .fillsClosedSheets = options.region == Region::Both || !options.keepPoints.empty()}};
}

inline double volumeOfAll(const CutCellMesh& mesh)
{
  return std::reduce(mesh.volume.begin(), mesh.volume.end());
}

inline std::string summaryOf(const CutCellMesh& mesh)
{
  return fmt::format("{}", fmt::join(mesh.summary, "\n"));
}

} // namespace kerf::shapes
