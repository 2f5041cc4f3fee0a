#include "Domain/Repair/Lids.h"

#include "Geometry/DisjointSets.h"

#include <fmt/format.h>

#include <map>

namespace kerf::shells
{
namespace
{

/// A gap is a crack if its area is less, over the square of its perimeter: as a slot of 100 to 1.
constexpr double leastRoundness = 0.0025;

struct Lid
{
  std::vector<Triangle*> triangles;
  double area = 0.0;
  double perimeter = 0.0;
};

std::vector<Lid> lidsOf(const std::vector<Triangle*>& spanning)
{
  using Point = std::array<double, 3>;
  std::map<std::pair<Point, Point>, std::vector<std::uint32_t>> edges;
  for (std::uint32_t index = 0; index < spanning.size(); ++index)
  {
    const auto& corners = spanning[index]->corners;
    const auto at = [&](int k) { return Point{corners[k].x(), corners[k].y(), corners[k].z()}; };
    for (int k = 0; k < 3; ++k)
    {
      edges[std::minmax({at(k), at((k + 1) % 3)})].push_back(index);
    }
  }
  DisjointSets sets(spanning.size());
  for (const auto& [ends, uses] : edges)
  {
    sets.unite(uses.front(), uses.back());
  }
  std::vector<Lid> lids(spanning.size());
  for (const auto& [ends, uses] : edges)
  {
    const double length = (Vec3(ends.first.data()) - Vec3(ends.second.data())).norm();
    lids[sets.find(uses[0])].perimeter += uses.size() == 1 ? length : 0.0;
  }
  for (std::uint32_t index = 0; index < spanning.size(); ++index)
  {
    Lid& lid = lids[sets.find(index)];
    lid.triangles.push_back(spanning[index]);
    lid.area += spanning[index]->doubledArea().norm() / 2;
  }
  return lids;
}

} // namespace

void nameLids(std::span<Triangle> triangles, Legend& legend)
{
  std::vector<Triangle*> spanning;
  for (Triangle& triangle : triangles)
  {
    if (triangle.patch < 0)
    {
      triangle.patch = ~triangle.patch;
      spanning.push_back(&triangle);
    }
  }
  std::vector<Lid> lids = lidsOf(spanning);
  std::erase_if(lids, [](const Lid& lid)
                { return !(lid.area > leastRoundness * lid.perimeter * lid.perimeter); });
  // Rounding does not order lids of one size.
  std::ranges::stable_sort(lids, std::greater(),
                           [](const Lid& lid)
                           { return std::floor(1e5 * std::log(lid.area) + 0.37); });
  for (std::size_t k = 0; k < lids.size(); ++k)
  {
    const Material material = legend.patches[lids[k].triangles[0]->patch].material;
    for (Triangle* triangle : lids[k].triangles)
    {
      triangle->patch = static_cast<std::int32_t>(legend.patches.size());
    }
    legend.patches.push_back({fmt::format("lid{}", k + 1), material, "", PatchType::Patch});
  }
}

} // namespace kerf::shells
