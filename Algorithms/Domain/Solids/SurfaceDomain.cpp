#include "Domain/Solids/SurfaceDomain.h"

#include "Core/Error.h"
#include "Domain/Repair/Lids.h"
#include "Domain/Repair/Mating.h"

#include <fmt/format.h>
#include <tbb/parallel_invoke.h>

namespace kerf
{
namespace
{

/// What was odd about the surfaces.
struct Blemishes
{
  std::size_t openEdges = 0;
  std::size_t doubledFacets = 0;

  void report(const shells::Shells& shells, std::vector<std::string>& warnings) const
  {
    std::size_t flipped = 0;
    std::size_t crossing = 0;
    for (const shells::Shell& shell : shells.all)
    {
      flipped += shell.isCavity ? shell.outwardFacets : shell.inwardFacets;
      crossing += shell.crossesAnother ? 1 : 0;
    }
    std::vector<std::string> found;
    const auto note = [&](std::size_t count, const char* one, const char* many, const char* remedy)
    {
      if (count > 0)
      {
        found.push_back(fmt::format("{} {} ({})", count, count == 1 ? one : many, remedy));
      }
    };
    note(openEdges - std::min(openEdges, shells.baffleEdges), "open edge", "open edges",
         "the gaps were closed");
    note(flipped, "flipped facet", "flipped facets", "turned round");
    note(doubledFacets - std::min(doubledFacets, shells.baffles.size()), "doubled facet",
         "doubled facets", "counted once");
    note(shells.idleFacets, "facet of a fin, an inner wall or a flat sheet",
         "facets of fins, inner walls or flat sheets", "ignored");
    note(crossing, "shell that crosses another", "shells that cross another", "united");
    if (!found.empty())
    {
      warnings.push_back(fmt::format("The input has {}.", fmt::join(found, ", ")));
    }
  }
};

/// The triangles as they come, with their materials as solids. None if a point is not finite.
Triangles trianglesAsGiven(const std::vector<NamedSurface>& surfaces,
                           const std::vector<std::int32_t>& firstPatches)
{
  std::vector<std::size_t> starts = {0};
  for (const auto& [name, soup, file] : surfaces)
  {
    starts.push_back(starts.back() + soup.triangles.size());
    if (!std::ranges::all_of(soup.points, [](const Vec3& point) { return point.allFinite(); }))
    {
      return {};
    }
  }
  const auto make = [&](std::size_t index)
  {
    const auto material =
      static_cast<Material>(std::ranges::upper_bound(starts, index) - starts.begin());
    const TriangleSoup& soup = surfaces[material - 1].soup;
    index -= starts[material - 1];
    const auto [a, b, c] = soup.triangles[index];
    return Triangle{{soup.points[a], soup.points[b], soup.points[c]},
                    material,
                    firstPatches[material - 1] + soup.patches[index]};
  };
  return {starts.back(), make};
}

/// Surfaces that each hold a material, with what is known of how their facets join.
struct Solids
{
  /// Most input is sound, so its triangles are indexed while that is being checked.
  Solids(const std::vector<NamedSurface>& surfaces, std::vector<std::int32_t> patchesBefore,
         Progress& progress)
    : firstPatches(std::move(patchesBefore))
  {
    const auto check = [&]
    {
      for (const NamedSurface& surface : surfaces)
      {
        progress.check();
        sheets.push_back(shells::sheetsOf(fabrics.emplace_back(surface.soup)));
        blemishes.openEdges += fabrics.back().openEdges;
        blemishes.doubledFacets += fabrics.back().doubledFacets;
      }
    };
    tbb::parallel_invoke([&] { given = trianglesAsGiven(surfaces, firstPatches); }, check);
  }

  [[nodiscard]] bool areSound() const
  {
    return !given.all.empty() && std::ranges::all_of(fabrics, &shells::Fabric::isSound);
  }

  std::vector<std::int32_t> firstPatches;
  std::vector<shells::Fabric> fabrics;
  std::vector<shells::Sheets> sheets;
  Blemishes blemishes;
  Triangles given;
};

/// One surface for each group, whose triangles have the patches of the legend. The legend gets
/// their materials.
std::vector<NamedSurface> joinGroups(const std::vector<NamedSurface>& surfaces,
                                     const std::vector<std::uint32_t>& groups,
                                     const std::vector<std::int32_t>& firstPatches, Legend& legend)
{
  std::vector<NamedSurface> joined;
  std::vector<Material> materials(surfaces.size());
  legend.materials.resize(1);
  for (std::uint32_t k = 0; k < surfaces.size(); ++k)
  {
    if (groups[k] == k)
    {
      materials[k] = static_cast<Material>(legend.materials.size());
      const bool isAlone = std::ranges::count(groups, k) == 1;
      legend.materials.push_back(
        {isAlone ? surfaces[k].name : fmt::format("material{}", k + 1), materials[k]});
      joined.emplace_back();
    }
    appendSoup(joined[materials[groups[k]] - 1].soup, surfaces[k].soup, firstPatches[k]);
    for (std::size_t patch = 0; patch < surfaces[k].soup.patchNames.size(); ++patch)
    {
      legend.patches[firstPatches[k] + patch].material = materials[groups[k]];
    }
  }
  return joined;
}

Triangles trianglesOfShells(Solids& solids, shells::Shells& shells, Legend& legend,
                            Progress& progress)
{
  if (solids.areSound())
  {
    shells.adopt(solids.sheets, solids.given);
    return std::move(solids.given);
  }
  solids.given = {};
  for (Material index = 0; index < std::ssize(solids.fabrics); ++index)
  {
    shells.add(solids.fabrics[index], solids.sheets[index], index + 1, solids.firstPatches[index],
               progress);
  }
  shells::nameLids(shells.triangles, legend);
  return Triangles(shells.triangles);
}

/// The surfaces without the sheets that the user has named, or nothing if there are none.
std::optional<std::vector<NamedSurface>>
withoutSheets(const std::vector<NamedSurface>& surfaces,
              const std::vector<std::int32_t>& firstPatches, const Legend& legend,
              const SurfaceOptions& options, shells::FeatureFinder& finder)
{
  std::vector<bool> isSheet(legend.patches.size());
  for (std::size_t patch = 0; patch < isSheet.size() && options.isSheet; ++patch)
  {
    isSheet[patch] = options.isSheet(legend, patch);
  }
  if (std::ranges::count(isSheet, true) == 0)
  {
    return {};
  }
  std::vector<NamedSurface> rest;
  rest.reserve(surfaces.size());
  for (std::size_t k = 0; k < surfaces.size(); ++k)
  {
    rest.push_back({surfaces[k].name, takeSheets(surfaces[k].soup, firstPatches[k], isSheet,
                                                 options.fillsClosedSheets, finder)});
  }
  return rest;
}

/// Says which materials came as sheets alone.
void markSheetsAlone(const Features& features, const std::vector<shells::Shell>& shells,
                     Legend& legend)
{
  for (const Triangle& triangle : features.sheets.all)
  {
    legend.materials[legend.patches[triangle.patch].material].hasVolume = false;
  }
  for (const shells::Shell& shell : shells)
  {
    legend.materials[shell.material].hasVolume = true;
  }
}

} // namespace

SurfaceDomain::SurfaceDomain(const std::vector<NamedSurface>& surfaces, Progress& progress,
                             const SurfaceOptions& options)
{
  std::vector<std::int32_t> firstPatches;
  for (const auto& [name, soup, file] : surfaces)
  {
    const auto material = static_cast<Material>(legend.materials.size());
    legend.materials.push_back({name, material});
    firstPatches.push_back(static_cast<std::int32_t>(legend.patches.size()));
    for (const std::string& patch : soup.patchNames)
    {
      legend.patches.push_back({patch, material, file});
    }
  }

  shells::FeatureFinder finder(legend.patches.size());
  const auto rest = withoutSheets(surfaces, firstPatches, legend, options, finder);
  Solids solids(rest ? *rest : surfaces, firstPatches, progress);
  std::vector<NamedSurface> joined;
  if (surfaces.size() > 1 && !solids.areSound())
  {
    const std::vector<std::uint32_t> groups = groupByRims(solids.fabrics);
    if (std::ranges::adjacent_find(groups, std::greater_equal()) != groups.end())
    {
      joined = joinGroups(rest ? *rest : surfaces, groups, firstPatches, legend);
      solids = Solids(joined, std::vector<std::int32_t>(joined.size()), progress);
    }
  }

  shells::Shells shells;
  shells.marksLids = options.namesLids;
  const auto makeBodies = [&]
  {
    m_bodies.triangles = trianglesOfShells(solids, shells, legend, progress);
    shells::carveCavities(shells.all, m_bodies.triangles, progress);
    shells::closeSlits(shells.all, m_bodies.triangles, progress);
  };
  const auto findBorders = [&]
  {
    for (std::size_t k = 0; k < solids.fabrics.size(); ++k)
    {
      finder.addBorders(solids.fabrics[k], solids.firstPatches[k]);
    }
  };
  tbb::parallel_invoke(makeBodies, findBorders);
  for (const shells::Shell& shell : std::span(shells.all).subspan(1))
  {
    m_bodies.materials.push_back(shell.material);
  }
  bounds = m_bodies.triangles.tree.bounds();

  std::ranges::for_each(shells.baffles, [&](const Triangle& facet) { finder.addToSheets(facet); });
  features = finder.finish(m_bodies, legend, false);
  if (features)
  {
    bounds.extend(features->sheets.tree.bounds());
    markSheetsAlone(*features, shells.all, legend);
  }
  if (std::ranges::none_of(shells.all,
                           [](const shells::Shell& shell) { return shell.volume > 0; }) &&
      (options.needsVolume || !features || features->panelAreas.empty()))
  {
    throw InputError(
      "The surfaces enclose no volume. If they are sheets that bound layers or rooms "
      "together, set SurfaceRole to Horizons or Walls. If they are baffles, name them so in "
      "PatchTypes, and mesh the outside.");
  }
  solids.blemishes.report(shells, warnings);
}

std::unique_ptr<Probe> SurfaceDomain::probe() const
{
  return std::make_unique<BodyProbe>(m_bodies);
}

} // namespace kerf
