#include "Domain/Solids/SurfaceDomain.h"

#include "Core/Error.h"
#include "Domain/Repair/Baffles.h"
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
    note(openEdges, "open edge", "open edges", "the gaps were closed");
    note(flipped, "flipped facet", "flipped facets", "turned round");
    note(doubledFacets, "doubled facet", "doubled facets", "counted once");
    note(shells.baffleFacets, "facet of a two-sided baffle", "facets of two-sided baffles",
         fmt::format("made plates 1/{:g} of the surface's length thick", 1 / shells::plateThickness)
           .c_str());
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
  for (const auto& [name, soup] : surfaces)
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

/// Most input is sound, so its triangles are indexed while that is being checked.
Triangles trianglesOfShells(const std::vector<NamedSurface>& surfaces,
                            const std::vector<std::int32_t>& firstPatches, shells::Shells& shells,
                            Blemishes& blemishes, Progress& progress)
{
  std::vector<shells::Fabric> fabrics;
  std::vector<shells::Sheets> sheets;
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
  Triangles given;
  tbb::parallel_invoke([&] { given = trianglesAsGiven(surfaces, firstPatches); }, check);
  if (!given.all.empty() && std::ranges::all_of(fabrics, &shells::Fabric::isSound))
  {
    shells.adopt(sheets, given);
    return given;
  }
  given = {};
  for (Material index = 0; index < std::ssize(fabrics); ++index)
  {
    shells.add(fabrics[index], sheets[index], index + 1, firstPatches[index], progress);
  }
  return Triangles(shells.triangles);
}

} // namespace

SurfaceDomain::SurfaceDomain(const std::vector<NamedSurface>& surfaces, Progress& progress)
{
  std::vector<std::int32_t> firstPatches;
  for (const auto& [name, soup] : surfaces)
  {
    const auto material = static_cast<Material>(legend.materials.size());
    legend.materials.push_back({name, material});
    firstPatches.push_back(static_cast<std::int32_t>(legend.patches.size()));
    for (const std::string& patch : soup.patchNames)
    {
      legend.patches.push_back({patch, material});
    }
  }
  shells::Shells shells;
  Blemishes blemishes;
  m_bodies.triangles = trianglesOfShells(surfaces, firstPatches, shells, blemishes, progress);
  if (std::ranges::none_of(shells.all, [](const shells::Shell& shell) { return shell.volume > 0; }))
  {
    throw InputError(
      "The surfaces enclose no volume. If they are sheets that bound layers or rooms "
      "together, set SurfaceRole to Horizons or Walls.");
  }
  shells::carveCavities(shells.all, m_bodies.triangles, progress);
  for (const shells::Shell& shell : std::span(shells.all).subspan(1))
  {
    m_bodies.materials.push_back(shell.material);
  }
  shells::closeSlits(shells.all, m_bodies.triangles, progress);
  bounds = m_bodies.triangles.tree.bounds();
  blemishes.report(shells, warnings);
}

std::unique_ptr<Probe> SurfaceDomain::probe() const
{
  return std::make_unique<BodyProbe>(m_bodies);
}

} // namespace kerf
