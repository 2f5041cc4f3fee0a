#include "Writers/Named/Parts.h"

#include "Core/Error.h"
#include "Core/Hash.h"
#include "Core/Parallel.h"

#include <fmt/format.h>
#include <tbb/parallel_sort.h>

#include <map>

namespace kerf
{
namespace
{

struct SeamFace
{
  std::uint64_t key;
  bool runsForward;
  int rank;
  std::size_t row; ///< In that rank's exposed faces.

  auto operator<=>(const SeamFace&) const = default;
};

/// For each exposed face, the rank beyond it or -1.
std::vector<int> ranksBeyond(const NamedMesh& mesh, Team& team, Progress& progress)
{
  std::vector<SeamFace> faces(mesh.exposed.size());
  forEach(faces.size(), 1024, progress,
          [&, rank = team.rank()](std::size_t row)
          {
            const SeamKey seam = seamKeyOf(mesh.cells, mesh.exposed[row]);
            faces[row] = {seam.key, seam.runsForward, rank, row};
          });
  faces = team.gather(faces);
  tbb::parallel_sort(faces);
  std::vector<int> ranks(mesh.exposed.size(), -1);
  for (std::size_t k = 1; k < faces.size(); ++k)
  {
    const SeamFace& a = faces[k - 1];
    const SeamFace& b = faces[k];
    if (a.key != b.key || a.rank == b.rank)
    {
      continue;
    }
    if (a.runsForward == b.runsForward)
    {
      throw InputError(
        "Ranks {} and {} hold the same cell, so the mesh is not divided between them. "
        "Set CaseType to Reconstructed.",
        a.rank, b.rank);
    }
    if (a.rank == team.rank() || b.rank == team.rank())
    {
      ranks[a.rank == team.rank() ? a.row : b.row] = a.rank + b.rank - team.rank();
    }
  }
  return ranks;
}

void addSeamPatches(NamedMesh& mesh, Team& team, Progress& progress)
{
  const std::vector<int> ranks = ranksBeyond(mesh, team, progress);
  std::map<int, std::vector<NamedFace>> seams;
  std::vector<NamedFace> moved;
  for (std::size_t row = 0; row < ranks.size(); ++row)
  {
    if (const NamedFace& face = mesh.exposed[row]; ranks[row] >= 0)
    {
      seams[ranks[row]].push_back(moved.emplace_back(face));
      mesh.interfaces.insert(mesh.interfaces.end(),
                             face.patch + 1 < std::ssize(mesh.patches) ? 1 : 0, face);
    }
  }
  sortByPatch(mesh.interfaces);
  std::erase_if(
    mesh.boundary, [&](const NamedFace& face)
    { return std::ranges::binary_search(moved, std::pair(face.cell, face.face), {}, placeOf); });
  for (const auto& [rank, faces] : seams)
  {
    for (const NamedFace& face : faces)
    {
      mesh.boundary.push_back({face.cell, face.face, std::ssize(mesh.patches)});
    }
    MeshPatch& patch =
      mesh.patches.emplace_back(MeshPatch{fmt::format("procBoundary{}to{}", team.rank(), rank)});
    patch.rankBeyond = rank;
  }
}

/// Notes which of the first `count` patches have faces on some rank.
void sharePatches(NamedMesh& mesh, Id count, Team& team)
{
  std::vector<Id> faces;
  for (Id patch = 0; patch < count; ++patch)
  {
    faces.insert(faces.end(),
                 {std::ssize(mesh.boundaryOf(patch)), std::ssize(mesh.interfacesOf(patch))});
  }
  faces = team.sum(faces);
  for (Id index = 0; index < count; ++index)
  {
    MeshPatch& patch = mesh.patches[index];
    patch.isBoundaryInWhole = faces[2 * index] > 0;
    patch.isInnerInWhole = faces[2 * index + 1] > 0;
    if (patch.type == PatchType::Cyclic && patch.isBoundaryInWhole)
    {
      throw InputError("The periodic patch \"{}\" cannot be written in parts. Set CaseType to "
                       "Reconstructed, and run decomposePar.",
                       patch.name);
    }
  }
}

void shareZones(MeshZones& zones, Team& team)
{
  std::vector<char> text;
  for (const std::string& name : zones.names)
  {
    text.insert(text.end(), name.c_str(), name.c_str() + name.size() + 1);
  }
  text = team.gather(text);
  std::map<double, std::string> all;
  for (const char* name = text.data(); const double number : team.gather(zones.numbers))
  {
    all.emplace(number, name);
    name += std::strlen(name) + 1;
  }
  MeshZones whole;
  for (const auto& [number, name] : all)
  {
    whole.numbers.push_back(number);
    whole.names.push_back(name);
  }
  for (const std::int32_t zone : zones.ofCell)
  {
    whole.ofCell.push_back(static_cast<std::int32_t>(
      std::ranges::lower_bound(whole.numbers, zones.numbers[zone]) - whole.numbers.begin()));
  }
  zones = std::move(whole);
}

} // namespace

SeamKey seamKeyOf(const PolyhedralMesh& mesh, const NamedFace& face)
{
  std::vector<Id> points;
  pointsOfFace(mesh, face.cell, face.face, points);
  std::vector<std::array<double, 3>> places(points.size());
  std::ranges::transform(
    points, places.begin(),
    [&](Id point) {
      return std::array{mesh.points[point].x(), mesh.points[point].y(), mesh.points[point].z()};
    });
  const auto first = std::ranges::min_element(places) - places.begin();
  std::rotate(places.begin(), places.begin() + first, places.end());
  const bool runsForward = places[1] < places.back();
  std::reverse(places.begin() + 1, runsForward ? places.begin() + 1 : places.end());
  std::uint64_t key = 0;
  for (const auto& place : places)
  {
    std::ranges::for_each(place, [&](double coordinate)
                          { key = extendHashByCoordinate(key, coordinate); });
  }
  return {static_cast<int>(first), key, runsForward};
}

NamedMesh namePartOfMesh(PolyhedralMesh cells, MeshNames names, Team& team, Progress& progress)
{
  NamedMesh mesh = nameFaces(std::move(cells), std::move(names), progress);
  const Id count = std::ssize(mesh.patches);
  if (std::ranges::count(team.gather(std::vector{count}), count) != team.size())
  {
    throw InputError("The ranks differ in their PatchNames. Set CaseType to Reconstructed.");
  }
  mesh.rank = team.rank();
  mesh.rankCount = team.size();
  addSeamPatches(mesh, team, progress);
  sharePatches(mesh, count, team);
  shareZones(mesh.zones, team);
  settlePartners(mesh, progress);
  return mesh;
}

} // namespace kerf
