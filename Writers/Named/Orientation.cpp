#include "Writers/Named/Orientation.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Quality/MeshBuilder.h"
#include "Quality/Validation.h"

#include <map>

namespace kerf
{
namespace
{

using Loops = std::vector<std::vector<Id>>;

bool hasCollapsed(std::span<const Id> face)
{
  int edges = 0;
  for (Id previous = face.back(); const Id point : face)
  {
    edges += std::exchange(previous, point) != point ? 1 : 0;
  }
  return edges < 3;
}

/// The faces of a cell, without the edges and faces that have collapsed.
Loops properFacesOf(const PolyhedralMesh& mesh, std::size_t cell)
{
  Loops faces;
  mesh.forEachFace(cell,
                   [&](std::span<const Id> face)
                   {
                     std::vector<Id> loop;
                     for (Id previous = face.back(); const Id point : face)
                     {
                       if (std::exchange(previous, point) != point)
                       {
                         loop.push_back(point);
                       }
                     }
                     if (!hasCollapsed(face))
                     {
                       faces.push_back(std::move(loop));
                     }
                   });
  return faces;
}

/// Turns faces until each runs against its neighbours, starting from the first.
Loops alignedFaces(Loops faces)
{
  struct Use
  {
    std::size_t face;
    bool rising;
  };
  std::map<std::pair<Id, Id>, std::vector<Use>> usesOfEdge;
  for (std::size_t face = 0; face < faces.size(); ++face)
  {
    for (Id from = faces[face].back(); const Id to : faces[face])
    {
      usesOfEdge[std::minmax(from, to)].push_back({face, from < to});
      from = to;
    }
  }
  std::vector<bool> reached(faces.size());
  for (std::vector<std::size_t> front(faces.empty() ? 0 : 1, 0); !front.empty();)
  {
    const std::size_t face = front.back();
    front.pop_back();
    reached[face] = true;
    for (Id from = faces[face].back(); const Id to : faces[face])
    {
      const std::vector<Use>& uses = usesOfEdge[std::minmax(from, to)];
      const Use& other = uses.front().face == face ? uses.back() : uses.front();
      if (uses.size() == 2 && !reached[other.face])
      {
        if (other.rising == (from < to))
        {
          std::ranges::reverse(faces[other.face]);
        }
        reached[other.face] = true;
        front.push_back(other.face);
      }
      from = to;
    }
  }
  return faces;
}

template <typename Test>
Buffer<bool> cellsWhere(const PolyhedralMesh& mesh, Progress& progress, const Test& test)
{
  Buffer<bool> marks(mesh.cellCount());
  forEach(marks.size(), 4096, progress, [&](std::size_t cell) { marks[cell] = test(cell); });
  return marks;
}

/// Gives each marked cell the faces `facesFor(cell)`. Returns whether any was marked.
template <typename FacesFor>
bool rebuildCells(PolyhedralMesh& mesh, const Buffer<bool>& marks, const FacesFor& facesFor)
{
  if (std::ranges::count(marks, true) == 0)
  {
    return false;
  }
  MeshBuilder builder;
  for (std::size_t cell = 0; cell < marks.size(); ++cell)
  {
    if (!marks[cell])
    {
      builder.addCell(mesh, cell);
      continue;
    }
    for (const std::vector<Id>& face : facesFor(cell))
    {
      builder.addFace(face);
    }
    builder.endPolyhedron();
  }
  mesh = builder.finish(std::move(mesh.points));
  return true;
}

bool isIllFormed(const PolyhedralMesh& mesh, std::size_t cell)
{
  std::size_t faces = 0;
  bool collapsed = false;
  mesh.forEachFace(cell,
                   [&](std::span<const Id> face)
                   {
                     ++faces;
                     collapsed = collapsed || face.size() < 3 || repeatsAPoint(face);
                   });
  return collapsed || faces < 3 || !isClosedCell(mesh, cell);
}

void mendFaces(PolyhedralMesh& mesh, Progress& progress)
{
  const Buffer<bool> marks =
    cellsWhere(mesh, progress, [&](std::size_t cell) { return isIllFormed(mesh, cell); });
  rebuildCells(mesh, marks,
               [&](std::size_t cell) { return alignedFaces(properFacesOf(mesh, cell)); });
  for (std::size_t cell = 0; cell < marks.size(); ++cell)
  {
    if (marks[cell] && isIllFormed(mesh, cell))
    {
      throw InputError("Cell {} is open or has collapsed. Mesh Report marks all such cells.", cell);
    }
  }
}

bool turnInsideOut(PolyhedralMesh& mesh, const Buffer<bool>& marks)
{
  return rebuildCells(mesh, marks,
                      [&](std::size_t cell)
                      {
                        Loops faces = properFacesOf(mesh, cell);
                        std::ranges::for_each(faces, std::ranges::reverse);
                        return faces;
                      });
}

} // namespace

std::optional<Id> placeWhenMended(const PolyhedralMesh& mesh, Id cell, Id face)
{
  std::optional<Id> place;
  Id kept = 0;
  mesh.forEachFace(cell,
                   [&](std::span<const Id> points)
                   {
                     if (face == 0)
                     {
                       place = hasCollapsed(points) ? collapsedFace : kept;
                     }
                     kept += face-- > 0 && !hasCollapsed(points) ? 1 : 0;
                   });
  return place;
}

FaceLinks orientAndLink(PolyhedralMesh& mesh, Progress& progress)
{
  if (!std::ranges::all_of(mesh.points, [](const Vec3& point) { return point.allFinite(); }))
  {
    throw InputError("A point of the mesh has a coordinate that is NaN or infinite.");
  }
  mendFaces(mesh, progress);
  const Buffer<bool> negative =
    cellsWhere(mesh, progress, [&](std::size_t cell) { return cellVolume(mesh, cell) < 0; });
  const bool turned = turnInsideOut(mesh, negative);
  FaceLinks links = linkFaces(mesh, progress);
  if (turned && links.facesUsedTwiceOneWay > 0)
  {
    // The cells were not listed backwards, but are tangled. A smoother can still save them.
    turnInsideOut(mesh, negative);
    links = linkFaces(mesh, progress);
    progress.warn(
      fmt::format("{} cells have a negative volume.", std::ranges::count(negative, true)));
  }
  if (links.facesUsedTwiceOneWay > 0)
  {
    throw InputError("Cells overlap: {} faces have two cells on one side.",
                     links.facesUsedTwiceOneWay);
  }
  return links;
}

} // namespace kerf
