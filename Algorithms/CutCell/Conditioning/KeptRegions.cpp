#include "CutCell/Conditioning/KeptRegions.h"

#include "Core/Error.h"
#include "Core/Morton.h"
#include "Core/Parallel.h"
#include "Core/Words.h"
#include "CutCell/Cutting/Sounder.h"

#include <tbb/concurrent_vector.h>

#include <bit>

namespace kerf::cutcell
{
namespace
{

std::string describePoint(std::span<const Vec3> points, std::size_t k)
{
  return fmt::format("Point {} of KeepPoints, {},", k + 1, placeInWords(points[k]));
}

/// In a plane mesh it may lie at any height.
Vec3 inMesh(Vec3 point, const Frame& frame)
{
  if (frame.isPlane())
  {
    point[frame.emptyAxis] = frame.box.center()[frame.emptyAxis];
  }
  return point;
}

/// A cell that may hold a point.
struct Holder
{
  std::size_t point;
  double distance; ///< Of the point beyond its faces, so below 0 inside.
  Index region;

  auto operator<=>(const Holder&) const = default;
};

double distanceBeyond(const JudgedMesh& mesh, Index cell, const Vec3& point)
{
  double distance = -HUGE_VAL;
  for (const FaceUse use : mesh.usesOf(cell))
  {
    distance = std::max(
      distance, mesh.outwardArea(use).normalized().dot(point - mesh.geometryOf(use.face()).centre));
  }
  return distance;
}

/// For each point, the region of the cell of its material that it lies deepest in, or nearest to.
std::vector<Index> regionsAt(std::span<const Vec3> keepPoints, const Domain& domain,
                             const JudgedMesh& mesh, const Regions& regions,
                             const Partition& partition, Team& team, Progress& progress)
{
  Sounder sounder(domain, mesh.frame);
  tbb::concurrent_vector<Holder> found;
  for (std::size_t k = 0; k < keepPoints.size(); ++k)
  {
    const Vec3 point = inMesh(keepPoints[k], mesh.frame);
    const Material material = sounder.materialAt(point);
    forEach(mesh.pieces.size(), 8192, progress,
            [&](std::size_t cell)
            {
              const Piece& piece = mesh.pieces[cell];
              if (piece.useCount > 0 && piece.material == material &&
                  ((mesh.cellStates[cell].geometry.centre - point).cwiseAbs().array() <
                   1.5 * mesh.leafSizeOf(cell).array())
                    .all() &&
                  partition.ownerOf(piece.origin) == team.rank())
              {
                found.push_back({k, distanceBeyond(mesh, cell, point), regions.ofCell[cell]});
              }
            });
  }
  std::vector<Holder> holders = team.gather(std::vector<Holder>(found.begin(), found.end()));
  std::ranges::sort(holders, std::less());
  std::vector<Index> kept;
  for (std::size_t k = 0; k < keepPoints.size(); ++k)
  {
    const auto best = std::ranges::find(holders, k, &Holder::point);
    if (best == holders.end())
    {
      throw InputError("{} lies in a part or a gap that is thinner than the cells. Move it, or "
                       "raise BoundaryLevel.",
                       describePoint(keepPoints, k));
    }
    kept.push_back(best->region);
  }
  return kept;
}

/// The same on every rank that has the cell.
std::uint64_t keyOf(const JudgedMesh& mesh, Index cell)
{
  std::uint64_t key = mortonKey(mesh.pieces[cell].origin);
  for (const double coordinate : mesh.cellStates[cell].geometry.centre)
  {
    key = (std::rotl(key, 29) ^ std::bit_cast<std::uint64_t>(coordinate)) * 0x9e3779b97f4a7c15U;
  }
  return key;
}

/// Adds the cells of the halo that their own ranks drop.
void addDroppedHalo(const JudgedMesh& mesh, const Partition& partition, Team& team,
                    std::vector<Index>& dropped)
{
  std::vector<std::uint64_t> keys(dropped.size());
  std::ranges::transform(dropped, keys.begin(), [&](Index cell) { return keyOf(mesh, cell); });
  keys = team.gather(keys);
  std::ranges::sort(keys);
  for (Index cell = 0; cell < mesh.pieces.size(); ++cell)
  {
    const Piece& piece = mesh.pieces[cell];
    if (piece.useCount > 0 && partition.ownerOf(piece.origin) != team.rank() &&
        std::ranges::binary_search(keys, keyOf(mesh, cell)))
    {
      dropped.push_back(cell);
    }
  }
}

} // namespace

std::vector<bool> materialsToKeep(const Domain& domain, const Frame& frame,
                                  const PatchTable& patches, std::span<const Vec3> keepPoints)
{
  const bool hasOpenPatch = std::ranges::any_of(patches.patches(), isOpen, &Patch::type);
  std::vector<bool> kept(keepPoints.empty() ? 0 : domain.legend.materials.size(), hasOpenPatch);
  Sounder sounder(domain, frame);
  for (std::size_t k = 0; k < keepPoints.size(); ++k)
  {
    const Vec3 point = inMesh(keepPoints[k], frame);
    if (!frame.box.contains(point))
    {
      throw InputError(
        "{} lies outside the mesh, which reaches from {} to {}. Move it, or set Bounds.",
        describePoint(keepPoints, k), placeInWords(frame.box.min()), placeInWords(frame.box.max()));
    }
    kept[sounder.materialAt(point)] = true;
  }
  return kept;
}

std::vector<Legend::MaterialEntry> materialsNamedByPoints(const Domain& domain, const Frame& frame,
                                                          const CutCellOptions& options)
{
  std::vector<Legend::MaterialEntry> materials = domain.legend.materials;
  std::vector<bool> isNamed(materials.size());
  Sounder sounder(domain, frame);
  for (std::size_t k = 0; k < options.keepPointNames.size(); ++k)
  {
    const std::string& name = options.keepPointNames[k];
    const Material material = sounder.materialAt(inMesh(options.keepPoints[k], frame));
    if (!name.empty() && isNamed[material] && materials[material].name != name)
    {
      throw InputError(
        "{} is named {}, but lies in the same material as {}. The walls between them must close.",
        describePoint(options.keepPoints, k), name, materials[material].name);
    }
    materials[material].name = name.empty() ? materials[material].name : name;
    isNamed[material] = isNamed[material] || !name.empty();
  }
  return materials;
}

std::size_t keepRegionsAt(std::span<const Vec3> keepPoints, const Domain& domain, JudgedMesh& mesh,
                          const Partition& partition, Team& team, Progress& progress)
{
  if (keepPoints.empty())
  {
    return 0;
  }
  const Regions regions = findRegions(mesh, Interfaces::Part, partition, team, progress);
  std::vector<bool> isKept(regions.sizes.size());
  for (const Index region : regionsAt(keepPoints, domain, mesh, regions, partition, team, progress))
  {
    isKept[region] = true;
  }
  std::vector<Index> dropped;
  for (Index cell = 0; cell < mesh.pieces.size(); ++cell)
  {
    const Piece& piece = mesh.pieces[cell];
    if (piece.useCount > 0 && partition.ownerOf(piece.origin) == team.rank() &&
        !isKept[regions.ofCell[cell]])
    {
      dropped.push_back(cell);
    }
  }
  if (team.size() > 1)
  {
    addDroppedHalo(mesh, partition, team, dropped);
  }
  mesh.dropCells(dropped);
  return std::ranges::count(isKept, false);
}

} // namespace kerf::cutcell
