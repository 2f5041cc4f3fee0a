#include "Readers/Horizon/HeightGrid.h"

#include "Text/Files.h"

#include <cmath>

namespace kerf
{

void setGridSize(double sizeI, double sizeJ, const std::string& name, HeightGrid& grid)
{
  if (!(sizeI >= 2 && sizeJ >= 2 && sizeI * sizeJ <= maxGridNodes) || sizeI != std::floor(sizeI) ||
      sizeJ != std::floor(sizeJ))
  {
    throw InputError("{}: the header claims {} by {} nodes. A grid has from 2 by 2 to {} million.",
                     name, sizeI, sizeJ, maxGridNodes / 1'000'000);
  }
  grid.sizeI = static_cast<std::int64_t>(sizeI);
  grid.sizeJ = static_cast<std::int64_t>(sizeJ);
}

TriangleSoup triangulateGrid(const HeightGrid& grid, const std::string& name)
{
  const double turn = grid.stepI.x() * grid.stepJ.y() - grid.stepI.y() * grid.stepJ.x();
  if (!grid.origin.allFinite() || !std::isnormal(turn))
  {
    throw InputError("{}: the header's origin and spacing do not span an area.", name);
  }
  TriangleSoup soup;
  soup.points.reserve(grid.heights.size());
  const auto row = static_cast<std::int32_t>(grid.sizeI);
  for (std::int32_t node = 0; node < std::ssize(grid.heights); ++node)
  {
    const std::int32_t i = node % row;
    const std::int32_t j = node / row;
    const Vec2 place = grid.origin + i * grid.stepI + j * grid.stepJ;
    soup.points.emplace_back(place.x(), place.y(), grid.scale * grid.heights[node] + grid.offset);
    if (i + 1 == grid.sizeI || j + 1 == grid.sizeJ)
    {
      continue;
    }
    std::array ring = {node, node + (turn > 0 ? 1 : row), node + row + 1,
                       node + (turn > 0 ? row : 1)};
    if (!std::isfinite(grid.heights[ring[0]]) || !std::isfinite(grid.heights[ring[2]]))
    {
      std::rotate(ring.begin(), ring.begin() + 1,
                  ring.end()); // The other diagonal saves a triangle.
    }
    soup.triangles.push_back({ring[0], ring[1], ring[2]});
    soup.triangles.push_back({ring[0], ring[2], ring[3]});
  }
  finishHorizon(soup, baseName(name), name);
  return soup;
}

void finishHorizon(TriangleSoup& soup, const std::string& patch, const std::string& name)
{
  const auto undefined = [&](std::int32_t point) { return !soup.points[point].allFinite(); };
  std::erase_if(soup.triangles,
                [&](const auto& corners) { return std::ranges::any_of(corners, undefined); });
  if (soup.triangles.empty())
  {
    throw InputError("{}: the defined points span no area, so there is no surface.", name);
  }
  std::vector<std::int32_t> renumbered(soup.points.size(), -1);
  std::vector<Vec3> used;
  for (auto& corners : soup.triangles)
  {
    for (std::int32_t& corner : corners)
    {
      if (renumbered[corner] < 0)
      {
        renumbered[corner] = static_cast<std::int32_t>(used.size());
        used.push_back(soup.points[corner]);
      }
      corner = renumbered[corner];
    }
  }
  soup.points = std::move(used);
  soup.patches.assign(soup.triangles.size(), 0);
  soup.patchNames = {patch};
}

} // namespace kerf
