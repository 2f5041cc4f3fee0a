#include "Domain/Features.h"

namespace kerf
{

void Features::indexBorders()
{
  std::vector<Box> boxes(borders.size());
  std::ranges::transform(borders, boxes.begin(),
                         [](const Border& border)
                         { return Box(border.ends[0]).extend(border.ends[1]); });
  borderTree = BoxTree(boxes);
  std::vector<Border> sorted(borders.size());
  std::ranges::transform(borderTree.order(), sorted.begin(),
                         [&](std::uint32_t k) { return borders[k]; });
  borders = std::move(sorted);
}

void Features::append(const Features& other, Material materialsBefore, std::int32_t patchesBefore)
{
  std::vector<Triangle> all(sheets.all.begin(), sheets.all.end());
  for (const auto& [corners, panel, patch] : other.sheets.all)
  {
    all.push_back(
      {corners, panel + static_cast<Material>(panelAreas.size()), patch + patchesBefore});
  }
  sheets = Triangles(all);
  panelAreas.insert(panelAreas.end(), other.panelAreas.begin(), other.panelAreas.end());

  for (Border border : other.borders)
  {
    border.line += static_cast<std::int32_t>(lines.size());
    border.patches = {border.patches[0] + patchesBefore, border.patches[1] + patchesBefore};
    borders.push_back(border);
  }
  indexBorders();
  lines.insert(lines.end(), other.lines.begin(), other.lines.end());

  for (const auto& [centre, patch, isHole] : other.openings)
  {
    openings.push_back({centre, patch + patchesBefore, isHole});
  }
  for (Skin skin : other.skins)
  {
    std::ranges::for_each(skin.materials, [&](Material& material) { material += materialsBefore; });
    skin.firstPatch += patchesBefore;
    skins.push_back(std::move(skin));
  }
  widths.resize(patchesBefore, HUGE_VAL);
  widths.insert(widths.end(), other.widths.begin(), other.widths.end());
}

std::optional<std::int32_t> Features::patchNear(const Vec3& point, double reach, Material material,
                                                Material beyond, const Vec3& outward) const
{
  constexpr double leastCosine = 0.3; // Enough to tell the two sides of a crease or a plate apart.
  for (const Skin& skin : skins)
  {
    const Triangles& triangles = *skin.triangles;
    const auto suits = [&](std::uint32_t place)
    {
      return skin.materials[triangles.all[place].solid] == material &&
             triangles.normals[place].dot(outward) >= leastCosine * outward.norm() &&
             mayLieBetween(skin.firstPatch + triangles.all[place].patch, material, beyond);
    };
    if (const auto place = triangles.nearest(point, reach, suits))
    {
      return skin.firstPatch + triangles.all[*place].patch;
    }
  }
  return {};
}

} // namespace kerf
