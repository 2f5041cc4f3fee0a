#include "Domain/Repair/Baffles.h"

#include <map>

namespace kerf::shells
{

std::size_t addPlates(const Fabric& fabric, const Sheets& sheets, const std::vector<bool>& isBaffle,
                      Material shell, std::int32_t firstPatch, LargeVector<Triangle>& triangles)
{
  const auto forItsPlate = [&](std::size_t facet, const auto& visit)
  {
    if (const auto [sheet, sign] = sheets.ofFacet[facet]; isBaffle[sheet])
    {
      visit(sheet, sign);
    }
  };
  std::map<std::pair<std::int32_t, std::int32_t>, Vec3> normals; // By sheet and point.
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    forItsPlate(facet,
                [&](std::int32_t sheet, int sign)
                {
                  for (const std::int32_t point : fabric.facets[facet])
                  {
                    normals.try_emplace({sheet, point}, Vec3::Zero()).first->second +=
                      sign * fabric.doubledArea(facet).normalized();
                  }
                });
  }
  const double half = plateThickness * fabric.bounds.sizes().maxCoeff() / 2;
  const auto lifted = [&](std::int32_t sheet, std::int32_t point, int side) -> Vec3 {
    return fabric.points[point] + side * half * normals.at({sheet, point}).normalized();
  };

  std::size_t count = 0;
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    forItsPlate(facet,
                [&](std::int32_t sheet, int sign)
                {
                  const auto [a, b, c] = fabric.facets[facet];
                  for (const int side : {1, -1})
                  {
                    const Triangle face = {
                      {lifted(sheet, a, side), lifted(sheet, b, side), lifted(sheet, c, side)},
                      shell,
                      firstPatch + fabric.patches[facet]};
                    triangles.push_back(face.facing(sign * side));
                  }
                  ++count;
                });
  }
  const auto rims = gapsOf(fabric, sheets.count, firstPatch, forItsPlate);
  for (std::int32_t sheet = 0; sheet < sheets.count; ++sheet)
  {
    for (const auto& [from, to, patch, normal] : rims[sheet])
    {
      const Vec3 front = lifted(sheet, from, 1);
      const Vec3 back = lifted(sheet, to, -1);
      triangles.push_back({{front, lifted(sheet, to, 1), back}, shell, patch});
      triangles.push_back({{front, back, lifted(sheet, from, -1)}, shell, patch});
    }
  }
  return count;
}

} // namespace kerf::shells
