#include "GatherMesh.h"

#include "Bridge/JoinPieces.h"
#include "Bridge/KnownFaces.h"
#include "Bridge/Materials.h"
#include "Bridge/RankTeam.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkPolyhedra.h"
#include "Core/Error.h"
#include "FaceNames.h"
#include "PolygonPrisms.h"
#include "Writers/Named/Parts.h"

#include <vtkCompositeDataSet.h>
#include <vtkPolyData.h>
#include <vtkTable.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{
namespace
{

/// The unstructured grids of an input that have cells, as copies that may be given new arrays.
Pieces gridsIn(vtkDataObject* input)
{
  Pieces grids;
  for (vtkDataSet* leaf : vtkCompositeDataSet::GetDataSets(input))
  {
    if (leaf->GetNumberOfCells() == 0 || vtkPolyData::SafeDownCast(leaf) != nullptr)
    {
      continue;
    }
    if (vtkUnstructuredGrid::SafeDownCast(leaf) == nullptr)
    {
      throw InputError("This writer needs unstructured grids, but a block is a {}. Save the second "
                       "output of Block Grid Generator, or apply Merge Blocks.",
                       leaf->GetClassName());
    }
    grids.push_back(vtkSmartPointer<vtkUnstructuredGrid>::New());
    grids.back()->ShallowCopy(leaf);
    for (const char* name : {"PatchNames", "PatchTypes", "PatchGroups", "MaterialNames"})
    {
      if (fieldStrings(leaf, name) != fieldStrings(grids.front(), name))
      {
        throw InputError("The blocks differ in their {}, so they are not parts of one mesh. Pick "
                         "one with Extract Block.",
                         name);
      }
    }
  }
  return grids;
}

MeshZones zonesOf(vtkUnstructuredGrid* grid, const std::vector<Id>& cells)
{
  CellMaterials materials = materialsOf(grid, cells);
  return {std::move(materials.numbers), std::move(materials.names), std::move(materials.ofCell)};
}

GatheredMesh nameKnownMesh(vtkUnstructuredGrid* grid, KnownFaces known, Progress& progress)
{
  progress.stage(0.0, 0.5);
  MeshNames names = namesByCellIds(grid, progress);
  names.zones = zonesOf(grid, known.cells.gridIds);
  return {
    nameLinkedMesh(std::move(known.cells.mesh), std::move(known.links), std::move(names), progress),
    grid, std::move(known.cells.gridIds)};
}

MeshNames namesOf(vtkUnstructuredGrid* grid, const std::vector<Id>& cells, vtkTable* faceNames,
                  bool hasTags, Progress& progress)
{
  MeshNames names{patchesOf(grid), {}};
  names.zones = zonesOf(grid, cells);
  names.isVerified = hasTags;
  if (const std::size_t changed = findFaceNames(faceNames, grid, cells, names, progress))
  {
    progress.warn(fmt::format("A filter has cut or changed {} cells that had faces in patches. "
                              "Their boundary faces are written as the patch exposedFaces.",
                              changed));
  }
  return names;
}

GatheredMesh loadNamedMesh(vtkUnstructuredGrid* grid, vtkTable* faceNames, bool hasTags,
                           PlaneMeshes planes, Progress& progress)
{
  progress.stage(0.0, 0.1);
  GridCells cells = loadMesh(grid);
  const bool isPlane = cells.gridIds.empty() && planes == PlaneMeshes::Accepted;
  if (isPlane)
  {
    cells = loadPolygonsAsPrisms(grid);
  }
  if (cells.gridIds.empty())
  {
    throw InputError("The input has no {}3D cells, so there is no mesh to write.",
                     isPlane ? "2D or " : "");
  }
  MeshNames names = namesOf(grid, cells.gridIds, faceNames, hasTags, progress);
  if (faceNames->GetNumberOfRows() == 0)
  {
    names.patches.clear();
  }
  progress.stage(0.1, 0.5);
  NamedMesh mesh =
    (isPlane ? namePlaneMesh : nameMesh)(std::move(cells.mesh), std::move(names), progress);
  return {std::move(mesh), grid, std::move(cells.gridIds)};
}

/// A rank's cells as one grid, and the names of their faces.
struct OwnPiece
{
  /// Collective.
  explicit OwnPiece(vtkDataObject* input)
  {
    bool lacksTags = false;
    agreeOnErrors(
      [&]
      {
        const Pieces grids = gridsIn(input);
        for (const auto& each : grids)
        {
          lacksTags = !listFaceNames(vtkUnstructuredGrid::SafeDownCast(each), names) || lacksTags;
        }
        grids.empty() ? void() : void(grid = vtkUnstructuredGrid::SafeDownCast(joinPieces(grids)));
      });
    hasTags = !onAnyRank(lacksTags);
  }

  vtkSmartPointer<vtkUnstructuredGrid> grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
  vtkNew<vtkTable> names;
  bool hasTags = false;
};

} // namespace

void writeNamedParts(vtkDataObject* input, Progress& progress,
                     const std::function<void(NamedMesh, Team&)>& write)
{
  const OwnPiece own(input);
  const bool hasNames = onAnyRank(own.names->GetNumberOfRows() > 0);
  RankTeam team;
  team.run(
    [&]
    {
      progress.stage(0.0, 0.5);
      GridCells cells = loadMesh(own.grid);
      if (team.sum(std::vector{cells.gridIds.size()})[0] == 0)
      {
        throw InputError("The input has no 3D cells, so there is no mesh to write.");
      }
      MeshNames names = namesOf(own.grid, cells.gridIds, own.names, own.hasTags, progress);
      names.patches = !hasNames ? std::vector<MeshPatch>()
                                : patchesOf(cells.gridIds.empty() ? input : own.grid.Get());
      write(namePartOfMesh(std::move(cells.mesh), std::move(names), team, progress), team);
    });
}

void writeNamedMesh(vtkDataObject* input, PlaneMeshes planes, Progress& progress,
                    const std::function<void(GatheredMesh)>& write)
{
  auto* const whole = rankCount() == 1 ? vtkUnstructuredGrid::SafeDownCast(input) : nullptr;
  if (auto known = whole != nullptr ? knownFacesOf(whole, progress) : std::nullopt)
  {
    return write(nameKnownMesh(whole, std::move(*known), progress));
  }
  const OwnPiece own(input);
  const auto names = gatherToFirstRank(own.names.Get());
  const auto grid = gatherToFirstRank(own.grid.Get());
  agreeOnErrors(
    [&] { grid ? write(loadNamedMesh(grid, names, own.hasTags, planes, progress)) : void(); });
}

} // namespace kerf
