#include "CutCell/Output/Coverage.h"

#include "Core/Parallel.h"
#include "Core/Words.h"

#include <numeric>

namespace kerf::cutcell
{

namespace
{

/// Just under the half to which the default height falls beside a finer level.
constexpr double thinShare = 0.49;

struct WantingFace
{
  std::int32_t source;
  double area;
  bool isCovered;
  bool isThinned;
};

std::vector<WantingFace> facesWantingLayers(const JudgedMesh& mesh, const Partition& partition,
                                            int rank, Progress& progress)
{
  const auto addFacesOf = [&](Index cell, std::vector<WantingFace>& found)
  {
    const Piece& piece = mesh.pieces[cell];
    for (const FaceUse use : piece.layer < 2 && partition.ownerOf(piece.origin) == rank
                               ? mesh.usesOf(cell)
                               : std::span<const FaceUse>())
    {
      if (const int layers = mesh.layersWantedAt(use); layers > 0)
      {
        const double area = mesh.outwardArea(use).norm();
        const double asked =
          mesh.settings.firstHeightOf(mesh.frame.leafWidthAt(piece.level), layers);
        found.push_back({mesh.faces[use.face()].patch, area,
                         piece.layer == 1 && mesh.layersFrom(cell) >= layers,
                         mesh.cellStates[cell].geometry.volume < thinShare * asked * area});
      }
    }
  };
  return gather<WantingFace>(mesh.pieces.size(), 4096, progress, addFacesOf);
}

} // namespace

Coverage coverageOf(const JudgedMesh& mesh, const Partition& partition, Team& team,
                    Progress& progress)
{
  const std::vector<double> none(mesh.patches.sourceCount());
  Coverage own = {none, none, none};
  for (const auto& [source, area, isCovered, isThinned] :
       facesWantingLayers(mesh, partition, team.rank(), progress))
  {
    own.wanted[source] += area;
    own.covered[source] += isCovered ? area : 0.0;
    own.thinned[source] += isCovered && isThinned ? area : 0.0;
  }
  return {team.sum(own.wanted), team.sum(own.covered), team.sum(own.thinned)};
}

PatchReport reportCoverage(const Coverage& coverage, const PatchTable& table)
{
  constexpr double leastShare = 0.9;
  constexpr std::size_t mostNamed = 8;
  const std::vector<Patch>& patches = table.patches();
  std::vector<double> wanted(patches.size());
  std::vector<double> covered(patches.size());
  for (std::int32_t source = 0; source < std::ssize(coverage.wanted); ++source)
  {
    if (coverage.wanted[source] > 0)
    {
      wanted[table.patchOf(source)] += coverage.wanted[source];
      covered[table.patchOf(source)] += coverage.covered[source];
    }
  }
  std::vector<std::string> all;
  std::vector<std::string> low;
  for (std::size_t patch = 0; patch < patches.size(); ++patch)
  {
    if (wanted[patch] > 0)
    {
      all.push_back(
        fmt::format("{} {:.1f} %", patches[patch].name, 100 * covered[patch] / wanted[patch]));
      low.insert(low.end(), covered[patch] < leastShare * wanted[patch] ? 1 : 0, all.back());
    }
  }
  if (all.empty())
  {
    return {{},
            {"No face has layers, as no patch of the mesh is a wall or a baffle, or named in "
             "PatchLayers."}};
  }
  const auto shareOf = [&](const std::vector<double>& areas)
  { return std::reduce(areas.begin(), areas.end()) / std::reduce(wanted.begin(), wanted.end()); };
  PatchReport report = {{fmt::format("Layers cover {:.1f} % of the wall: {}.",
                                     100 * shareOf(covered), fmt::join(all, ", "))},
                        {}};
  if (!low.empty())
  {
    report.warnings.push_back(
      fmt::format("Some patches have all their layers on under 90 % of their "
                  "area: {}. Raise their level, or take thinner layers.",
                  listed(low, mostNamed)));
  }
  if (const double thinned = shareOf(coverage.thinned); thinned > 0)
  {
    (thinned > 1 - leastShare ? report.warnings : report.notes)
      .push_back(fmt::format("On {:.1f} % of the wall, the first layer is under half as high as "
                             "asked. The array FirstLayerHeight shows where.",
                             100 * thinned));
  }
  return report;
}

} // namespace kerf::cutcell
