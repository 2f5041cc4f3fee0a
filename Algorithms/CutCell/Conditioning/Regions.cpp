#include "CutCell/Conditioning/Regions.h"

#include "Core/Parallel.h"
#include "Geometry/DisjointSets.h"

#include <tbb/concurrent_vector.h>

namespace kerf::cutcell
{
namespace
{

/// A face between the cells of two ranks, which both know by its centre.
struct SeamFace
{
  std::array<double, 3> centre;
  Index part;

  auto operator<=>(const SeamFace&) const = default;
};

} // namespace

Regions findRegions(const JudgedMesh& mesh, Interfaces interfaces, const Partition& partition,
                    Team& team, Progress& progress)
{
  const auto isOwn = [&, rank = team.rank()](Index cell)
  { return partition.ownerOf(mesh.pieces[cell].origin) == rank; };
  DisjointSets cells(mesh.pieces.size());
  tbb::concurrent_vector<SeamFace> found;
  forEach(mesh.faces.size(), 16384, progress,
          [&](std::size_t face)
          {
            const Face& entry = mesh.faces[face];
            const Index partner =
              mesh.frame.isPeriodic() && entry.isUsed() ? mesh.partnerOf(face) : noFace;
            if (partner == noFace
                  ? entry.size == 0 || !mesh.letsThrough(entry) ||
                      (interfaces == Interfaces::Part && mesh.roleOf(entry) == Role::Interface)
                  : partner < face)
            {
              return;
            }
            const Index a = mesh.ownerOf(face);
            const Index b = partner == noFace ? entry.sides[1].index() : mesh.ownerOf(partner);
            if (isOwn(a) && isOwn(b))
            {
              cells.unite(a, b);
            }
            else if (isOwn(a) || isOwn(b))
            {
              const Vec3 centre = mesh.geometryOf(face).centre.cwiseMin(
                mesh.geometryOf(partner == noFace ? face : partner).centre);
              found.push_back({{centre.x(), centre.y(), centre.z()}, isOwn(a) ? a : b});
            }
          });

  // Each rank numbers its own parts, and those that meet at a seam are one region.
  Regions regions = {Buffer<Index>(mesh.pieces.size()), {}};
  std::vector<std::int64_t> sizes;
  for (Index cell = 0; cell < mesh.pieces.size(); ++cell)
  {
    regions.ofCell[cell] = 0;
    if (mesh.pieces[cell].useCount > 0 && isOwn(cell))
    {
      const Index first = cells.find(cell);
      regions.ofCell[cell] =
        first == cell ? static_cast<Index>(sizes.size()) : regions.ofCell[first];
      ++(first == cell ? sizes.emplace_back(0) : sizes[regions.ofCell[cell]]);
    }
  }
  const std::vector<Index> counts = team.gather(std::vector{static_cast<Index>(sizes.size())});
  const Index firstPart = std::accumulate(counts.begin(), counts.begin() + team.rank(), Index{0});
  std::vector<SeamFace> seam(found.begin(), found.end());
  std::ranges::for_each(seam,
                        [&](SeamFace& face) { face.part = firstPart + regions.ofCell[face.part]; });
  seam = team.gather(seam);
  sizes = team.gather(sizes);
  std::ranges::sort(seam);
  DisjointSets parts(sizes.size());
  for (std::size_t k = 1; k < seam.size(); ++k)
  {
    if (seam[k].centre == seam[k - 1].centre)
    {
      parts.unite(seam[k].part, seam[k - 1].part);
    }
  }
  std::vector<Index> regionOfPart(sizes.size());
  for (Index part = 0; part < sizes.size(); ++part)
  {
    const Index first = parts.find(part);
    regionOfPart[part] =
      first == part ? static_cast<Index>(regions.sizes.size()) : regionOfPart[first];
    (first == part ? regions.sizes.emplace_back(0) : regions.sizes[regionOfPart[part]]) +=
      sizes[part];
  }
  if (team.size() > 1 && counts[team.rank()] > 0)
  {
    std::ranges::for_each(regions.ofCell,
                          [&](Index& part) { part = regionOfPart[firstPart + part]; });
  }
  return regions;
}

} // namespace kerf::cutcell
