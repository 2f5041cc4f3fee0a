#include "Writers/Foam/PolyMesh.h"

#include "Core/Error.h"
#include "Writers/Foam/CellOrder.h"
#include "Writers/Foam/FoamWords.h"
#include "Writers/Foam/Orientation.h"

#include <limits>

namespace kerf
{
namespace
{

using Label = PolyMesh::Label;

/// The cells of a mesh in their new order.
struct Numbering
{
  std::vector<Label> oldOfNew;
  std::vector<Label> newOfOld;
};

Numbering numberCells(const FaceLinks& links, Progress& progress)
{
  Numbering cells{reverseCuthillMcKee(links, progress), {}};
  cells.newOfOld.resize(cells.oldOfNew.size());
  for (Label cell = 0; cell < std::ssize(cells.oldOfNew); ++cell)
  {
    cells.newOfOld[cells.oldOfNew[cell]] = cell;
  }
  return cells;
}

/// Appends faces to a PolyMesh, and numbers its points as they first occur.
class FaceAppender
{
public:
  FaceAppender(const PolyhedralMesh& from, PolyMesh& to, Progress& progress)
    : m_from(from)
    , m_to(to)
    , m_progress(progress)
    , m_labels(from.points.size(), -1)
  {
  }

  void append(Id cell, Id index, Label owner)
  {
    m_from.forEachFace(cell,
                       [&](std::span<const Id> face)
                       {
                         if (index-- == 0)
                         {
                           appendPoints(face);
                         }
                       });
    if (m_to.facePoints.size() > std::numeric_limits<Label>::max())
    {
      throw InputError("The mesh is too large for OpenFOAM's 32-bit labels. Use fewer cells.");
    }
    if (m_to.owners.size() % 16384 == 0)
    {
      m_progress.report(static_cast<double>(owner) / static_cast<double>(m_to.cellCount));
    }
    m_to.faceStarts.push_back(static_cast<Label>(m_to.facePoints.size()));
    m_to.owners.push_back(owner);
  }

private:
  void appendPoints(std::span<const Id> face)
  {
    for (const Id point : face)
    {
      if (m_labels[point] < 0)
      {
        m_labels[point] = static_cast<Label>(m_to.points.size());
        m_to.points.push_back(m_from.points[point]);
      }
      m_to.facePoints.push_back(m_labels[point]);
    }
  }

  const PolyhedralMesh& m_from;
  PolyMesh& m_to;
  Progress& m_progress;
  std::vector<Label> m_labels;
};

void addInnerFaces(const FaceLinks& links, const Numbering& cells, FaceAppender& faces,
                   PolyMesh& result)
{
  std::vector<std::pair<Label, Id>> higher;
  for (Label owner = 0; owner < std::ssize(cells.oldOfNew); ++owner)
  {
    const auto neighbours = links.neighboursOf(cells.oldOfNew[owner]);
    higher.clear();
    for (Id face = 0; face < std::ssize(neighbours); ++face)
    {
      if (neighbours[face] == cells.oldOfNew[owner])
      {
        throw InputError("Cell {} lies on both sides of one of its faces.", neighbours[face]);
      }
      if (neighbours[face] != FaceLinks::boundary && cells.newOfOld[neighbours[face]] > owner)
      {
        higher.emplace_back(cells.newOfOld[neighbours[face]], face);
      }
    }
    std::ranges::sort(higher);
    for (const auto& [neighbour, face] : higher)
    {
      faces.append(cells.oldOfNew[owner], face, owner);
      result.neighbours.push_back(neighbour);
    }
  }
}

std::vector<NamedFace> unnamedBoundary(const FaceLinks& links)
{
  std::vector<NamedFace> faces;
  for (Id cell = 0; cell + 1 < std::ssize(links.firstFace); ++cell)
  {
    for (Id face = 0; const std::int32_t neighbour : links.neighboursOf(cell))
    {
      if (neighbour == FaceLinks::boundary)
      {
        faces.push_back({cell, face, 0});
      }
      ++face;
    }
  }
  return faces;
}

/// Gives `boundary` its patches, if the names are for exactly these faces.
bool nameBoundary(std::vector<NamedFace>& boundary, const MeshNames& names)
{
  const auto place = [](const NamedFace& face) { return std::pair(face.cell, face.face); };
  const auto hasName = [&](const NamedFace& face)
  { return face.patch >= 0 && face.patch < std::ssize(names.patchNames); };
  std::vector<NamedFace> named = names.boundaryFaces;
  std::ranges::sort(named, {}, place);
  if (!std::ranges::equal(named, boundary, {}, place, place) ||
      !std::ranges::all_of(named, hasName))
  {
    return false;
  }
  boundary = std::move(named);
  return true;
}

bool isSideOfBox(const std::string& name)
{
  constexpr std::array<std::string_view, 6> sides = {"xmin", "xmax", "ymin",
                                                     "ymax", "zmin", "zmax"};
  return std::ranges::find(sides, name) != sides.end();
}

void addPatches(std::vector<NamedFace> boundary, const std::vector<std::string>& names,
                const Numbering& cells, FaceAppender& faces, PolyMesh& result)
{
  std::ranges::sort(boundary, {},
                    [&](const NamedFace& face)
                    { return std::tuple(face.patch, cells.newOfOld[face.cell], face.face); });
  for (Id current = -1; const auto& [cell, face, patch] : boundary)
  {
    if (std::exchange(current, patch) != patch)
    {
      result.patches.push_back({names[patch], !isSideOfBox(names[patch]), result.owners.size(), 0});
    }
    faces.append(cell, face, cells.newOfOld[cell]);
    ++result.patches.back().faceCount;
  }
}

void addZones(const MeshNames& names, const Numbering& cells, PolyMesh& result)
{
  for (const std::string& name : names.zoneNames)
  {
    result.zones.push_back({name, {}});
  }
  for (Label cell = 0; cell < std::ssize(names.zoneOfCell); ++cell)
  {
    result.zones[names.zoneOfCell[cells.oldOfNew[cell]]].cells.push_back(cell);
  }
}

template <typename Named>
void legaliseNames(std::vector<Named>& items)
{
  std::vector<std::string> names(items.size());
  std::ranges::transform(items, names.begin(), &Named::name);
  names = toFoamWords(names);
  for (std::size_t index = 0; index < items.size(); ++index)
  {
    items[index].name = names[index];
  }
}

} // namespace

PolyMesh toPolyMesh(PolyhedralMesh mesh, const MeshNames& names, Progress& progress)
{
  progress.stage(0.1, 0.4);
  const FaceLinks links = orientAndLink(mesh, progress);
  progress.stage(0.4, 0.8);
  const Numbering cells = numberCells(links, progress);

  std::vector<NamedFace> boundary = unnamedBoundary(links);
  const bool named = nameBoundary(boundary, names);
  if (!named && !names.boundaryFaces.empty())
  {
    progress.warn("A filter has changed the cells since their patches were named, so the whole "
                  "boundary is written as the patch defaultFaces.");
  }

  PolyMesh result;
  result.cellCount = mesh.cellCount();
  FaceAppender faces(mesh, result, progress);
  addInnerFaces(links, cells, faces, result);
  addPatches(std::move(boundary),
             named ? names.patchNames : std::vector<std::string>{"defaultFaces"}, cells, faces,
             result);
  addZones(names, cells, result);
  legaliseNames(result.patches);
  legaliseNames(result.zones);
  return result;
}

} // namespace kerf
