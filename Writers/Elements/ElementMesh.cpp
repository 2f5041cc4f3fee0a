#include "Writers/Elements/ElementMesh.h"

#include "Core/Error.h"
#include "Core/Parallel.h"

#include <limits>
#include <map>

namespace kerf
{
namespace
{

using FacesByContact = std::map<std::pair<std::int32_t, std::int32_t>, std::vector<NamedFace>>;

FacesByContact facesBetweenMaterials(const NamedMesh& mesh, Progress& progress)
{
  const std::vector<std::int32_t>& zoneOf = mesh.zones.ofCell;
  const auto addFacesOf = [&](std::size_t cell, std::vector<NamedFace>& faces)
  {
    for (Id face = 0; const std::int32_t neighbour : mesh.links.neighboursOf(cell))
    {
      if (neighbour != FaceLinks::boundary && zoneOf[neighbour] != zoneOf[cell])
      {
        faces.push_back({static_cast<Id>(cell), face, zoneOf[neighbour]});
      }
      ++face;
    }
  };
  FacesByContact contacts;
  for (const NamedFace& face : gather<NamedFace>(zoneOf.size(), progress, addFacesOf))
  {
    contacts[{zoneOf[face.cell], face.patch}].push_back(face);
  }
  return contacts;
}

} // namespace

void nameElements(const NamedMesh& mesh, const SideMaker& makeSides, ElementMesh& result,
                  Progress& progress)
{
  const auto addSides = [&](std::span<const NamedFace> faces, SideSet& set)
  {
    const auto sides = gather<Element>(faces.size(), progress,
                                       [&](std::size_t k, std::vector<Element>& found)
                                       { faces[k].isBack ? void() : makeSides(faces[k], found); });
    set.sides.insert(set.sides.end(), sides.begin(), sides.end());
  };
  result.zones = mesh.zones;
  for (const auto& [name, type, patches] : boundariesOf(mesh))
  {
    result.boundaries.push_back({name, type, {}});
    for (const Id patch : patches)
    {
      addSides(mesh.boundaryOf(patch), result.boundaries.back());
    }
  }
  for (Id patch = 0; patch < std::ssize(mesh.patches); ++patch)
  {
    if (mesh.patches[patch].type == PatchType::Internal)
    {
      result.sheets.push_back({mesh.patches[patch].name, PatchType::Internal, {}});
      addSides(mesh.interfacesOf(patch), result.sheets.back());
    }
  }
  for (const auto& [pair, faces] : facesBetweenMaterials(mesh, progress))
  {
    const auto [from, to] = pair;
    const std::string name = mesh.zones.names[from] + "_to_" + mesh.zones.names[to];
    result.contacts.push_back({from, to, {name, PatchType::Internal, {}}});
    addSides(faces, result.contacts.back().set);
  }
  const auto isEmpty = [](const SideSet& set) { return set.sides.empty(); };
  std::erase_if(result.boundaries, isEmpty);
  std::erase_if(result.sheets, isEmpty);
}

void requireElementPoints(std::size_t count)
{
  if (count > std::numeric_limits<std::int32_t>::max())
  {
    throw InputError("The mesh would have {} points, and the limit is 2^31. Use fewer cells.",
                     count);
  }
}

} // namespace kerf
