#include "Writers/Named/NamedMesh.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Writers/Named/Orientation.h"
#include "Writers/Named/SheetPoints.h"
#include "Writers/Named/UsedPoints.h"

#include <tbb/parallel_sort.h>

#include <map>
#include <numeric>

namespace kerf
{
namespace
{

/// Null if the sorted `faces` do not list it.
const NamedFace* findFace(const std::vector<NamedFace>& faces, Id cell, Id face)
{
  const auto found = std::ranges::lower_bound(faces, std::pair(cell, face), {}, placeOf);
  return found != faces.end() && placeOf(*found) == std::pair(cell, face) ? &*found : nullptr;
}

std::span<const NamedFace> facesOfPatch(const std::vector<NamedFace>& faces, Id patch)
{
  return {std::ranges::lower_bound(faces, patch, {}, &NamedFace::patch),
          std::ranges::upper_bound(faces, patch, {}, &NamedFace::patch)};
}

/// Sorts the faces, and gives them the numbers that they will have once collapsed faces are gone.
/// Returns whether each names a face and a patch that exist, and no face has two names.
bool prepareFaces(std::vector<NamedFace>& faces, const PolyhedralMesh& mesh, Id patchCount,
                  Progress& progress)
{
  tbb::parallel_sort(faces);
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  std::atomic<bool> isSound = std::ranges::adjacent_find(faces, {}, placeOf) == faces.end();
  forEach(faces.size(), 4096, progress,
          [&](std::size_t row)
          {
            NamedFace& named = faces[row];
            const bool exists = named.cell >= 0 && std::cmp_less(named.cell, mesh.cellCount()) &&
                                named.patch >= 0 && named.patch < patchCount;
            const auto face = exists ? placeWhenMended(mesh, named.cell, named.face) : std::nullopt;
            if (!face)
            {
              isSound = false;
            }
            named.face = face.value_or(collapsedFace);
          });
  std::erase_if(faces, [](const NamedFace& named) { return named.face == collapsedFace; });
  return isSound;
}

/// Both sides of each face that is listed as boundary, although a cell lies behind it.
std::vector<NamedFace> sheetFaces(const NamedMesh& mesh, const std::vector<NamedFace>& listed,
                                  Progress& progress)
{
  std::vector<NamedFace> faces = gather<NamedFace>(
    listed.size(), progress,
    [&](std::size_t row, std::vector<NamedFace>& found)
    {
      if (mesh.links.neighboursOf(listed[row].cell)[listed[row].face] != FaceLinks::boundary)
      {
        found.insert(found.end(), {listed[row], twinOf(mesh, listed[row])});
      }
    });
  std::ranges::sort(faces);
  const auto isSame = [](const auto& a, const auto& b) { return placeOf(a) == placeOf(b); };
  faces.erase(std::unique(faces.begin(), faces.end(), isSame), faces.end());
  return faces;
}

bool coversTheBoundary(const std::vector<NamedFace>& listed, const std::vector<NamedFace>& sheets,
                       const FaceLinks& links)
{
  return std::ranges::includes(listed, sheets, {}, placeOf, placeOf) &&
         std::ssize(listed) ==
           std::ssize(sheets) + std::ranges::count(links.neighbours, FaceLinks::boundary);
}

/// Makes the listed faces boundary, and returns true, unless the names are not for this mesh.
bool openSheets(NamedMesh& mesh, const MeshNames& names, Progress& progress)
{
  const std::vector<NamedFace> sheets = sheetFaces(mesh, names.boundaryFaces, progress);
  if (!names.isVerified && !coversTheBoundary(names.boundaryFaces, sheets, mesh.links))
  {
    return false;
  }
  std::vector<Id> points;
  std::vector<Id> sheetPoints;
  for (const NamedFace& named : sheets)
  {
    mesh.links.neighbours[mesh.links.firstFace[named.cell] + named.face] = FaceLinks::boundary;
    pointsOfFace(mesh.cells, named.cell, named.face, points);
    sheetPoints.insert(sheetPoints.end(), points.begin(), points.end());
  }
  for (const Id original : separateSheetPoints(mesh.cells, mesh.links, sheetPoints, progress))
  {
    const std::size_t copy = mesh.sourcePoints.extend(1);
    mesh.sourcePoints[copy] = original;
  }
  return true;
}

/// A cell that a filter has cut lists no interface, but may still have a neighbour's face.
void addMissingTwins(NamedMesh& mesh, Progress& progress)
{
  const auto addIfMissing = [&](std::size_t row, std::vector<NamedFace>& twins)
  {
    const NamedFace twin = twinOf(mesh, mesh.interfaces[row]);
    if (findFace(mesh.interfaces, twin.cell, twin.face) == nullptr)
    {
      twins.push_back(twin);
    }
  };
  const auto twins = gather<NamedFace>(mesh.interfaces.size(), progress, addIfMissing);
  mesh.interfaces.insert(mesh.interfaces.end(), twins.begin(), twins.end());
  tbb::parallel_sort(mesh.interfaces);
}

/// Faces without a name go to the last patch.
void assignFaces(NamedMesh& mesh, MeshNames& names, Progress& progress)
{
  const auto addBoundaryOf = [&](std::size_t index, std::vector<NamedFace>& faces)
  {
    const auto cell = static_cast<Id>(index);
    const auto neighbours = mesh.links.neighboursOf(cell);
    for (Id face = 0; face < std::ssize(neighbours); ++face)
    {
      if (neighbours[face] == cell)
      {
        throw InputError("Cell {} lies on both sides of one of its faces.", cell);
      }
      if (neighbours[face] == FaceLinks::boundary)
      {
        const NamedFace* named = findFace(names.boundaryFaces, cell, face);
        named = named != nullptr ? named : findFace(names.interfaceFaces, cell, face);
        faces.push_back({cell, face, named != nullptr ? named->patch : std::ssize(names.patches)});
      }
    }
  };
  mesh.boundary = gather<NamedFace>(mesh.cells.cellCount(), progress, addBoundaryOf);
  const auto addIfExposed = [&](std::size_t row, std::vector<NamedFace>& faces)
  {
    const NamedFace& face = mesh.boundary[row];
    if (findFace(names.boundaryFaces, face.cell, face.face) == nullptr)
    {
      const NamedFace* inner = findFace(names.interfaceFaces, face.cell, face.face);
      faces.push_back(inner != nullptr ? *inner : face);
    }
  };
  mesh.exposed = gather<NamedFace>(mesh.boundary.size(), progress, addIfExposed);
  mesh.interfaces = std::move(names.interfaceFaces);
  std::erase_if(mesh.interfaces, [&](const NamedFace& named)
                { return mesh.links.neighboursOf(named.cell)[named.face] == FaceLinks::boundary; });
  addMissingTwins(mesh, progress);
  sortByPatch(mesh.boundary);
  sortByPatch(mesh.interfaces);
}

} // namespace

void sortByPatch(std::vector<NamedFace>& faces)
{
  if (!std::ranges::is_sorted(faces, {}, &NamedFace::patch))
  {
    std::ranges::stable_sort(faces, {}, &NamedFace::patch);
  }
}

void settlePartners(NamedMesh& mesh, Progress& progress)
{
  const std::vector<MeshPatch> given = mesh.patches;
  for (Id index = 0; index < std::ssize(given); ++index)
  {
    MeshPatch& patch = mesh.patches[index];
    const bool isCoupled = patch.type == PatchType::Cyclic || patch.type == PatchType::CyclicAmi;
    if (!isCoupled || !mesh.isBoundary(index))
    {
      patch.partner = -1;
      continue;
    }
    if (patch.partner < 0 || patch.partner >= std::ssize(given) || patch.partner == index ||
        given[patch.partner].partner != index || given[patch.partner].type != patch.type)
    {
      throw InputError("The {0} patch \"{1}\" has no partner. In PatchPartners, two {0} patches "
                       "must name each other.",
                       nameOf(patch.type), patch.name);
    }
    if (!mesh.isBoundary(patch.partner))
    {
      progress.warn(fmt::format("The partner of the {} patch \"{}\" has no faces, so it is written "
                                "as a plain patch.",
                                nameOf(patch.type), patch.name));
      patch.type = PatchType::Patch;
      patch.partner = -1;
    }
  }
}

std::span<const NamedFace> NamedMesh::boundaryOf(Id patch) const
{
  return facesOfPatch(boundary, patch);
}

std::span<const NamedFace> NamedMesh::interfacesOf(Id patch) const
{
  return facesOfPatch(interfaces, patch);
}

NamedMesh nameFaces(PolyhedralMesh cells, MeshNames names, Progress& progress)
{
  const bool hasNames = !names.boundaryFaces.empty() || !names.interfaceFaces.empty();
  const bool isSound =
    prepareFaces(names.boundaryFaces, cells, std::ssize(names.patches), progress) &&
    prepareFaces(names.interfaceFaces, cells, std::ssize(names.patches), progress);

  NamedMesh mesh;
  mesh.cells = std::move(cells);
  mesh.zones = std::move(names.zones);
  mesh.sourcePoints = Buffer<Id>(mesh.cells.points.size());
  std::iota(mesh.sourcePoints.begin(), mesh.sourcePoints.end(), 0);
  mesh.links = orientAndLink(mesh.cells, progress);
  if (!isSound || !openSheets(mesh, names, progress))
  {
    names = {};
    if (hasNames)
    {
      progress.warn("A filter has changed the cells since their patches were named, so the whole "
                    "boundary is written as the patch defaultFaces.");
    }
  }
  assignFaces(mesh, names, progress);
  mesh.patches = std::move(names.patches);
  mesh.patches.push_back({mesh.patches.empty() ? "defaultFaces" : "exposedFaces"});
  dropUnusedPoints(mesh.cells, mesh.sourcePoints, progress);
  return mesh;
}

NamedMesh nameMesh(PolyhedralMesh cells, MeshNames names, Progress& progress)
{
  NamedMesh mesh = nameFaces(std::move(cells), std::move(names), progress);
  settlePartners(mesh, progress);
  return mesh;
}

NamedMesh nameLinkedMesh(PolyhedralMesh cells, FaceLinks links, MeshNames names, Progress& progress)
{
  Buffer<Id> sourcePoints(cells.points.size());
  std::iota(sourcePoints.begin(), sourcePoints.end(), 0);
  NamedMesh mesh = {std::move(cells),
                    std::move(links),
                    std::move(names.patches),
                    std::move(names.boundaryFaces),
                    std::move(names.interfaceFaces),
                    std::move(names.zones),
                    std::move(sourcePoints)};
  for (std::vector<NamedFace>* faces : {&mesh.boundary, &mesh.interfaces})
  {
    tbb::parallel_sort(
      *faces, [](const NamedFace& a, const NamedFace& b)
      { return std::tie(a.patch, a.cell, a.face) < std::tie(b.patch, b.cell, b.face); });
  }
  mesh.patches.push_back({"exposedFaces"});
  settlePartners(mesh, progress);
  return mesh;
}

NamedMesh namePlaneMesh(PolyhedralMesh prisms, MeshNames names, Progress& progress)
{
  for (Id cell = 0; !names.patches.empty() && std::cmp_less(cell, prisms.cellCount()); ++cell)
  {
    const Id faces = prisms.faces[prisms.faceOffsets[cell]];
    names.boundaryFaces.insert(names.boundaryFaces.end(),
                               {{cell, faces - 2, 0}, {cell, faces - 1, 0}});
  }
  NamedMesh mesh = nameMesh(std::move(prisms), std::move(names), progress);
  for (NamedFace& face : mesh.boundary)
  {
    const bool isCap = face.face + 2 >= std::ssize(mesh.links.neighboursOf(face.cell));
    face.patch = isCap ? std::ssize(mesh.patches) : face.patch;
  }
  mesh.patches.push_back({"frontAndBack", PatchType::Empty});
  tbb::parallel_sort(mesh.boundary);
  sortByPatch(mesh.boundary);
  mesh.isPlane = true;
  return mesh;
}

std::vector<NamedBoundary> boundariesOf(const NamedMesh& mesh)
{
  std::vector<NamedBoundary> boundaries;
  std::map<std::string, std::size_t> placeOfGroup;
  for (Id index = 0; index < std::ssize(mesh.patches); ++index)
  {
    const MeshPatch& patch = mesh.patches[index];
    if (mesh.boundaryOf(index).empty())
    {
      continue;
    }
    const bool isGrouped = isNamedByGroup(patch);
    const std::size_t place = isGrouped
                                ? placeOfGroup.emplace(patch.group, boundaries.size()).first->second
                                : boundaries.size();
    if (place == boundaries.size())
    {
      boundaries.push_back({isGrouped ? patch.group : patch.name, patch.type, {}});
    }
    NamedBoundary& boundary = boundaries[place];
    boundary.type = boundary.type == patch.type ? patch.type : PatchType::Patch;
    boundary.patches.push_back(index);
  }
  return boundaries;
}

NamedFace twinOf(const NamedMesh& mesh, const NamedFace& named)
{
  const std::int32_t behind = mesh.links.neighboursOf(named.cell)[named.face];
  const auto around = mesh.links.neighboursOf(behind);
  NamedFace twin{behind, std::ranges::find(around, named.cell) - around.begin(), named.patch,
                 !named.isBack};
  if (std::ranges::count(around, named.cell) == 1)
  {
    return twin;
  }
  std::vector<Id> own;
  pointsOfFace(mesh.cells, named.cell, named.face, own);
  Id index = 0;
  forEachLinkedFace(mesh.cells, mesh.links, twin.cell,
                    [&](std::span<const Id> face, std::int32_t neighbour)
                    {
                      if (neighbour == named.cell && std::ranges::is_permutation(face, own))
                      {
                        twin.face = index;
                      }
                      ++index;
                    });
  return twin;
}

void pointsOfFace(const PolyhedralMesh& mesh, Id cell, Id face, std::vector<Id>& points)
{
  mesh.forEachFace(cell,
                   [&](std::span<const Id> corners)
                   {
                     if (face-- == 0)
                     {
                       points.assign(corners.begin(), corners.end());
                     }
                   });
}

} // namespace kerf
