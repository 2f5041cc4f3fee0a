#include "Domain/Solids/Inputs.h"

#include "Domain/Repair/Shells.h"
#include "Geometry/DisjointSets.h"

#include <map>

namespace kerf
{

void appendSoup(TriangleSoup& to, const TriangleSoup& soup, std::int32_t firstPatch)
{
  const auto first = static_cast<std::int32_t>(to.points.size());
  for (std::size_t k = 0; k < soup.triangles.size(); ++k)
  {
    const auto [a, b, c] = soup.triangles[k];
    to.triangles.push_back({first + a, first + b, first + c});
    to.patches.push_back(firstPatch + soup.patches[k]);
  }
  to.points.insert(to.points.end(), soup.points.begin(), soup.points.end());
}

TriangleSoup takeSheets(const TriangleSoup& soup, std::int32_t firstPatch,
                        const std::vector<bool>& isSheet, bool leavesClosed,
                        shells::FeatureFinder& finder)
{
  const shells::Fabric fabric(soup);
  const shells::Sheets parts = shells::sheetsOf(fabric);
  std::vector<bool> isTaken(parts.count, !leavesClosed);
  fabric.forEachEdge(
    [&](std::span<const shells::EdgeUse> uses)
    {
      for (const shells::EdgeUse use : uses.size() == 2 ? uses.first(0) : uses)
      {
        isTaken[parts.ofFacet[use / 3].set] = true;
      }
    });
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    if (!isSheet[firstPatch + fabric.patches[facet]])
    {
      isTaken[parts.ofFacet[facet].set] = false;
    }
  }

  TriangleSoup rest = {soup.points, {}, {}, soup.patchNames};
  TriangleSoup taken = rest;
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    const bool isOfSheet = isTaken[parts.ofFacet[facet].set];
    const auto [a, b, c] = fabric.facets[facet];
    for (const int sign : {1, -1}) // As the file had it, which tells a cavity and a baffle.
    {
      if (fabric.facing[facet] != -sign)
      {
        TriangleSoup& to = isOfSheet ? taken : rest;
        to.triangles.push_back({a, sign > 0 ? b : c, sign > 0 ? c : b});
        to.patches.push_back(fabric.patches[facet]);
      }
    }
    if (isOfSheet)
    {
      finder.addToSheets(
        Triangle{fabric.cornersOf(facet), 0, firstPatch + fabric.patches[facet]}.facing(
          fabric.facing[facet] < 0 ? -1 : 1));
    }
  }
  if (taken.triangles.empty())
  {
    return soup;
  }
  finder.addBorders(shells::Fabric(taken), firstPatch);
  return rest;
}

std::vector<std::uint32_t> groupByRims(const std::vector<shells::Fabric>& fabrics)
{
  constexpr double widestGap = 0.1; // In the length of an edge. Chords of one curve differ by less.
  std::vector<Triangle> edges;
  for (Material index = 0; index < std::ssize(fabrics); ++index)
  {
    const shells::Fabric& fabric = fabrics[index];
    for (const shells::EdgeUse use : fabric.rim)
    {
      const Vec3& end = fabric.points[fabric.to(use)];
      edges.push_back({{fabric.points[fabric.from(use)], end, end}, index, 0});
    }
  }
  const Triangles rims(edges);
  std::vector<double> lengths(fabrics.size());
  std::vector<std::map<Material, double>> shared(fabrics.size());
  for (const Triangle& edge : edges)
  {
    const double length = (edge.corners[1] - edge.corners[0]).norm();
    const double reach =
      widestGap * std::min(length, widestGap * fabrics[edge.solid].bounds.diagonal().norm());
    lengths[edge.solid] += length;
    if (const auto place =
          rims.nearest((edge.corners[0] + edge.corners[1]) / 2, reach,
                       [&](std::uint32_t other) { return rims.all[other].solid != edge.solid; }))
    {
      shared[edge.solid][rims.all[*place].solid] += length;
    }
  }

  DisjointSets sets(fabrics.size());
  std::vector<std::uint32_t> groups(fabrics.size());
  for (std::uint32_t index = 0; index < fabrics.size(); ++index)
  {
    double total = 0.0;
    std::ranges::for_each(shared[index], [&](const auto& entry) { total += entry.second; });
    for (const auto& [other, length] : shared[index])
    {
      sets.unite(index, total > lengths[index] / 2 ? other : index);
    }
  }
  for (std::uint32_t index = 0; index < fabrics.size(); ++index)
  {
    groups[index] = sets.find(index);
  }
  return groups;
}

} // namespace kerf
