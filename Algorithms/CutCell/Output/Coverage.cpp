#include "CutCell/Output/Coverage.h"

#include "Core/Parallel.h"
#include "Core/Words.h"

#include <numeric>

namespace kerf::cutcell
{

namespace
{

struct WantingFace
{
  std::int32_t patch;
  double area;
  bool isCovered;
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
        found.push_back({mesh.patches.patchOf(mesh.faces[use.face()].patch),
                         mesh.outwardArea(use).norm(),
                         piece.layer == 1 && mesh.layersFrom(cell) >= layers});
      }
    }
  };
  return gather<WantingFace>(mesh.pieces.size(), 4096, progress, addFacesOf);
}

} // namespace

Coverage coverageOf(const JudgedMesh& mesh, const Partition& partition, Team& team,
                    Progress& progress)
{
  constexpr double leastShare = 0.9;
  constexpr std::size_t mostNamed = 8;
  const std::vector<Patch>& patches = mesh.patches.patches();
  std::vector<double> wanted(patches.size());
  std::vector<double> covered(patches.size());
  for (const auto& [patch, area, isCovered] :
       facesWantingLayers(mesh, partition, team.rank(), progress))
  {
    wanted[patch] += area;
    covered[patch] += isCovered ? area : 0.0;
  }
  wanted = team.sum(wanted);
  covered = team.sum(covered);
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
    return {"", "No face has layers, as no patch of the mesh is a wall or a baffle, or named in "
                "PatchLayers."};
  }
  return {fmt::format("Layers cover {:.1f} % of the wall: {}.",
                      100 * std::reduce(covered.begin(), covered.end()) /
                        std::reduce(wanted.begin(), wanted.end()),
                      fmt::join(all, ", ")),
          low.empty() ? ""
                      : fmt::format("Some patches have all their layers on under 90 % of their "
                                    "area: {}. Raise their level, or take thinner layers.",
                                    listed(low, mostNamed))};
}

} // namespace kerf::cutcell
