#include "Domain/Repair/FeatureFinder.h"

#include "Domain/Repair/Shells.h"
#include "Geometry/DisjointSets.h"

#include <map>

namespace kerf::shells
{
namespace
{

/// A sheet has a crease, and a line a corner, where it turns by more than 25 degrees.
constexpr double smoothCosine = 0.9063;

/// A rim is attached to what lies within this share of the sheets' size.
constexpr double widestAttachment = 1e-4;

/// From a facet across one of its edges.
Vec3 outOfFacet(const Fabric& fabric, EdgeUse use)
{
  return fabric.span(use).cross(fabric.doubledArea(use / 3)).normalized();
}

Vec3 directionOf(const Features::Border& border)
{
  return (border.ends[1] - border.ends[0]).normalized();
}

/// Joins the facets of a sheet between which there is no crease.
LargeVector<SignedSets::Member> panelsOf(const Fabric& fabric, const Sheets& sheets,
                                         std::int32_t& count)
{
  SignedSets panels(fabric.facets.size());
  fabric.forEachEdge(
    [&](std::span<const EdgeUse> uses)
    {
      if (uses.size() == 2 && sheets.ofFacet[uses[0] / 3].set == sheets.ofFacet[uses[1] / 3].set &&
          -outOfFacet(fabric, uses[0]).dot(outOfFacet(fabric, uses[1])) > smoothCosine)
      {
        panels.join(uses[0] / 3, uses[1] / 3);
      }
    });
  return panels.numbered(count);
}

} // namespace

FeatureFinder::FeatureFinder(std::size_t patchCount)
  : m_areas(patchCount)
  , m_perimeters(patchCount)
{
}

void FeatureFinder::addBorders(const Fabric& fabric, std::int32_t firstPatch)
{
  if (std::ranges::adjacent_find(fabric.patches, std::not_equal_to()) == fabric.patches.end())
  {
    return;
  }
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    if (fabric.patches[facet] >= 0)
    {
      m_areas[firstPatch + fabric.patches[facet]] += fabric.doubledArea(facet).norm() / 2;
    }
  }
  std::vector<Link> links;
  fabric.forEachEdge(
    [&](std::span<const EdgeUse> uses)
    {
      const auto patchOf = [&](EdgeUse use) { return fabric.patches[use / 3]; };
      const auto [low, high] = std::ranges::minmax(uses, {}, patchOf);
      if (uses.size() == 2 && patchOf(low) != patchOf(high) && patchOf(low) >= 0)
      {
        const std::array out = {outOfFacet(fabric, low), outOfFacet(fabric, high)};
        links.push_back({{fabric.from(low), fabric.to(low)},
                         {{fabric.points[fabric.from(low)], fabric.points[fabric.to(low)]},
                          {true, true},
                          (out[0] - out[1]).normalized(),
                          -out[0].dot(out[1]),
                          {firstPatch + patchOf(low), firstPatch + patchOf(high)},
                          0}});
      }
    });
  addLines(std::move(links), false);
}

void FeatureFinder::addLines(std::vector<Link> links, bool areRims)
{
  // The ends of the links, by their points and patches.
  std::map<std::array<std::int32_t, 3>, std::vector<std::pair<std::uint32_t, int>>> meetings;
  for (std::uint32_t link = 0; link < links.size(); ++link)
  {
    const auto [a, b] = links[link].border.patches;
    for (int end = 0; end < 2; ++end)
    {
      meetings[{links[link].points[end], a, b}].emplace_back(link, end);
    }
  }
  DisjointSets runs(links.size());
  for (const auto& [key, ends] : meetings)
  {
    Features::Border& a = links[ends.front().first].border;
    Features::Border& b = links[ends.back().first].border;
    const double sign = ends.front().second == ends.back().second ? -1 : 1;
    if (ends.size() == 2 && sign * directionOf(a).dot(directionOf(b)) > smoothCosine &&
        a.across.dot(b.across) > 0)
    {
      runs.unite(ends.front().first, ends.back().first);
      a.endsLine[ends.front().second] = b.endsLine[ends.back().second] = false;
    }
  }
  for (std::uint32_t link = 0; link < links.size(); ++link)
  {
    Features::Border& border = links[link].border;
    const std::uint32_t first = runs.find(link);
    border.line =
      first == link ? static_cast<std::int32_t>(m_features.lines.size()) : links[first].border.line;
    const double length = (border.ends[1] - border.ends[0]).norm();
    (first == link ? m_features.lines.emplace_back(Features::Line{0.0, areRims})
                   : m_features.lines[border.line])
      .length += length;
    m_perimeters[border.patches[0]] += length;
    m_perimeters[border.patches[1]] += areRims ? 0.0 : length;
    m_features.borders.push_back(border);
  }
}

void FeatureFinder::addToSheets(const Triangle& triangle)
{
  const auto first = static_cast<std::int32_t>(m_sheets.points.size());
  m_sheets.points.insert(m_sheets.points.end(), triangle.corners.begin(), triangle.corners.end());
  m_sheets.triangles.push_back({first, first + 1, first + 2});
  m_sheets.patches.push_back(triangle.patch);
}

void FeatureFinder::addSheets(const Bodies& bodies, bool listsOpenings)
{
  const Fabric fabric(m_sheets);
  const Sheets sheets = sheetsOf(fabric);
  std::int32_t panelCount = 0;
  const auto panels = panelsOf(fabric, sheets, panelCount);
  m_features.panelAreas.resize(panelCount);
  std::vector<double> areas(sheets.count);
  std::vector<double> forwardAreas(sheets.count); // A sheet faces the way that most of it did.
  std::vector<double> ofPatches(m_areas.size());
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    const auto [sheet, sign] = sheets.ofFacet[facet];
    const double area = fabric.doubledArea(facet).norm() / 2;
    m_features.panelAreas[panels[facet].set] += area;
    areas[sheet] += area;
    forwardAreas[sheet] += sign * area;
    const std::int32_t patch = fabric.patches[facet];
    m_areas[patch] = std::max(m_areas[patch], ofPatches[patch] += area);
  }
  m_features.sheets = Triangles(
    fabric.facets.size(),
    [&](std::size_t facet)
    {
      const auto [sheet, sign] = sheets.ofFacet[facet];
      return Triangle{fabric.cornersOf(facet), panels[facet].set, fabric.patches[facet]}.facing(
        forwardAreas[sheet] < 0 ? -sign : sign);
    });

  const double reach = widestAttachment * fabric.bounds.diagonal().norm();
  std::vector<Link> rims;
  for (const EdgeUse use : fabric.rim)
  {
    const Vec3 normal = fabric.doubledArea(use / 3).normalized();
    const auto isOtherPanel = [&](std::uint32_t place)
    {
      return m_features.sheets.all[place].solid != panels[use / 3].set &&
             std::abs(m_features.sheets.normals[place].dot(normal)) < smoothCosine;
    };
    const auto isAny = [](std::uint32_t) { return true; };
    const auto isFreeAt = [&](double share)
    {
      const Vec3 at = fabric.points[fabric.from(use)] + share * fabric.span(use);
      return !bodies.triangles.nearest(at, reach, isAny) &&
             !bodies.onBox.nearest(at, reach, isAny) &&
             !m_features.sheets.nearest(at, reach, isOtherPanel);
    };
    if (std::ranges::any_of(std::array{0.5, 0.03, 0.97}, isFreeAt))
    {
      const std::int32_t patch = fabric.patches[use / 3];
      // Until it has its line, a rim holds its sheet there. It runs as its sheet's front sees it.
      const auto [sheet, sign] = sheets.ofFacet[use / 3];
      const std::array ends = {sign > 0 ? fabric.from(use) : fabric.to(use),
                               sign > 0 ? fabric.to(use) : fabric.from(use)};
      rims.push_back({ends,
                      {{fabric.points[ends[0]], fabric.points[ends[1]]},
                       {true, true},
                       outOfFacet(fabric, use),
                       1.0,
                       {patch, patch},
                       sheet}});
    }
  }
  if (listsOpenings)
  {
    listOpenings(rims, areas, fabric.points.size());
  }
  fabric.forEachEdge( // Where a sheet folds back on itself, it ends too.
    [&](std::span<const EdgeUse> uses)
    {
      const Vec3 out = outOfFacet(fabric, uses[0]);
      if (uses.size() > 1 &&
          std::ranges::all_of(uses, [&](EdgeUse use)
                              { return outOfFacet(fabric, use).dot(out) > smoothCosine; }))
      {
        const std::array ends = {fabric.from(uses[0]), fabric.to(uses[0])};
        const std::int32_t patch = fabric.patches[uses[0] / 3];
        rims.push_back({ends,
                        {{fabric.points[ends[0]], fabric.points[ends[1]]},
                         {true, true},
                         out,
                         1.0,
                         {patch, patch},
                         0}});
      }
    });
  addLines(std::move(rims), true);
}

void FeatureFinder::listOpenings(const std::vector<Link>& rims,
                                 const std::vector<double>& areasOfSheets, std::size_t pointCount)
{
  DisjointSets chains(pointCount);
  std::vector<int> excess(pointCount); // Of the links that start at a point, over those that end.
  for (const auto& [points, border] : rims)
  {
    chains.unite(points[0], points[1]);
    ++excess[points[0]];
    --excess[points[1]];
  }
  struct Chain
  {
    const Link* first = nullptr;
    Box box;
    Vec3 doubledArea = Vec3::Zero();
    bool isLoop = true;
  };
  std::map<std::uint32_t, Chain> found;
  for (const Link& link : rims)
  {
    Chain& chain = found[chains.find(link.points[0])];
    chain.first = chain.first != nullptr ? chain.first : &link;
    const Vec3& origin = chain.first->border.ends[0];
    chain.box.extend(link.border.ends[0]).extend(link.border.ends[1]);
    chain.doubledArea += (link.border.ends[0] - origin).cross(link.border.ends[1] - origin);
    chain.isLoop &= excess[link.points[0]] == 0;
  }
  for (const auto& [point, chain] : found)
  {
    const Features::Border& border = chain.first->border;
    m_features.openings.push_back(
      {chain.box.center(), border.patches[0],
       chain.isLoop && chain.doubledArea.norm() < areasOfSheets[border.line]});
  }
}

std::shared_ptr<Features> FeatureFinder::finish(const Bodies& bodies, Legend& legend,
                                                bool listsOpenings)
{
  m_areas.resize(legend.patches.size());
  m_perimeters.resize(legend.patches.size());
  if (!m_sheets.triangles.empty())
  {
    addSheets(bodies, listsOpenings);
  }
  std::vector<std::int32_t> patchOfMaterial(legend.materials.size(), -1);
  std::vector<bool> isOnSolid(legend.patches.size());
  bool hasSeveral = false;
  for (const auto& [corners, body, patch] : bodies.triangles.all)
  {
    const std::int32_t last = std::exchange(patchOfMaterial[bodies.materials[body]], patch);
    hasSeveral |= last >= 0 && last != patch;
    isOnSolid[patch] = true;
  }
  if (hasSeveral)
  {
    m_features.skins.push_back({&bodies.triangles, bodies.materials, 0});
  }
  for (const std::int32_t patch : m_sheets.patches)
  {
    legend.patches[patch].type = isOnSolid[patch] ? legend.patches[patch].type : PatchType::Baffle;
  }
  for (std::size_t patch = 0; patch < m_areas.size(); ++patch)
  {
    m_features.widths.push_back(m_perimeters[patch] > 0 ? 2 * m_areas[patch] / m_perimeters[patch]
                                                        : HUGE_VAL);
  }
  m_features.indexBorders();
  return hasSeveral || !m_sheets.triangles.empty()
           ? std::make_shared<Features>(std::move(m_features))
           : nullptr;
}

} // namespace kerf::shells
