#include "CutCell/Output/Coverage.h"

#include "Core/Words.h"

#include <numeric>

namespace kerf::cutcell
{

Coverage coverageOf(const JudgedMesh& mesh, const Partition& partition, Team& team)
{
  constexpr double leastShare = 0.9;
  constexpr std::size_t mostNamed = 8;
  const std::vector<Patch>& patches = mesh.patches.patches();
  std::vector<double> wanted(patches.size());
  std::vector<double> covered(patches.size());
  for (Index cell = 0; cell < mesh.pieces.size(); ++cell)
  {
    const Piece& piece = mesh.pieces[cell];
    for (const FaceUse use : piece.layer < 2 && partition.ownerOf(piece.origin) == team.rank()
                               ? mesh.usesOf(cell)
                               : std::span<const FaceUse>())
    {
      if (const int layers = mesh.layersWantedAt(use); layers > 0)
      {
        const std::int32_t patch = mesh.patches.patchOf(mesh.faces[use.face()].patch);
        wanted[patch] += mesh.outwardArea(use).norm();
        covered[patch] +=
          piece.layer == 1 && mesh.layersFrom(cell) >= layers ? mesh.outwardArea(use).norm() : 0.0;
      }
    }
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
