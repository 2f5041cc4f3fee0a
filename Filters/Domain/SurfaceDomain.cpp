#include "Domain/SurfaceDomain.h"

#include "Core/Error.h"
#include "Domain/Shells.h"

#include <fmt/format.h>

namespace kerf
{
namespace
{

/// What was odd about the surfaces.
struct Blemishes
{
  std::size_t openEdges = 0;
  std::size_t doubledFacets = 0;
  std::size_t idleFacets = 0;

  void report(const std::vector<shells::Shell>& shells, std::vector<std::string>& warnings) const
  {
    std::size_t flipped = 0;
    std::size_t crossing = 0;
    for (const shells::Shell& shell : shells)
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
    note(idleFacets, "facet of a fin, an inner wall or a flat sheet",
         "facets of fins, inner walls or flat sheets", "ignored");
    note(crossing, "shell that crosses another", "shells that cross another", "united");
    if (!found.empty())
    {
      warnings.push_back(fmt::format("The input has {}.", fmt::join(found, ", ")));
    }
  }
};

} // namespace

SurfaceDomain::SurfaceDomain(const std::vector<NamedSurface>& surfaces, Progress& progress)
{
  shells::Shells shells;
  Blemishes blemishes;
  for (const auto& [name, soup] : surfaces)
  {
    progress.check();
    const auto material = static_cast<Material>(legend.materials.size());
    const shells::Fabric fabric(soup);
    blemishes.openEdges += fabric.openEdges;
    blemishes.doubledFacets += fabric.doubledFacets;
    blemishes.idleFacets +=
      shells.add(fabric, material, static_cast<std::int32_t>(legend.patches.size()), progress);
    legend.materials.push_back({name, material});
    for (const std::string& patch : soup.patchNames)
    {
      legend.patches.push_back({patch, material});
    }
  }
  if (shells.triangles.empty())
  {
    throw InputError(
      "The surfaces enclose no volume. If they are sheets that bound layers or rooms "
      "together, set SurfaceRole to Horizons or Walls.");
  }
  m_bodies.triangles = Triangles(shells.triangles);
  shells::carveCavities(shells.all, m_bodies.triangles, progress);
  for (const shells::Shell& shell : std::span(shells.all).subspan(1))
  {
    m_bodies.materials.push_back(shell.material);
  }
  bounds = m_bodies.triangles.tree.bounds();
  blemishes.report(shells.all, warnings);
}

std::unique_ptr<Probe> SurfaceDomain::probe() const
{
  return std::make_unique<BodyProbe>(m_bodies);
}

} // namespace kerf
