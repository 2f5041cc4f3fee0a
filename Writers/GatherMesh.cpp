#include "GatherMesh.h"

#include "Bridge/JoinPieces.h"
#include "Bridge/Materials.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkPolyhedra.h"
#include "Core/Error.h"
#include "FaceNames.h"
#include "PolygonPrisms.h"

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
  CellMaterials materials = materialsOf(grid, cells.gridIds);
  MeshNames names{patchesOf(grid), {}};
  names.zones = {std::move(materials.numbers), std::move(materials.names),
                 std::move(materials.ofCell)};
  names.isVerified = hasTags;
  if (const std::size_t changed = findFaceNames(faceNames, grid, cells.gridIds, names, progress))
  {
    progress.warn(fmt::format("A filter has cut or changed {} cells that had faces in patches. "
                              "Their boundary faces are written as the patch exposedFaces.",
                              changed));
  }
  if (faceNames->GetNumberOfRows() == 0)
  {
    names.patches.clear();
  }
  progress.stage(0.1, 0.5);
  NamedMesh mesh =
    (isPlane ? namePlaneMesh : nameMesh)(std::move(cells.mesh), std::move(names), progress);
  return {std::move(mesh), grid, std::move(cells.gridIds)};
}

} // namespace

void writeNamedMesh(vtkDataObject* input, PlaneMeshes planes, Progress& progress,
                    const std::function<void(GatheredMesh)>& write)
{
  const vtkNew<vtkTable> ownNames;
  vtkSmartPointer<vtkDataObject> piece = vtkSmartPointer<vtkUnstructuredGrid>::New();
  bool lacksTags = false;
  agreeOnErrors(
    [&]
    {
      const Pieces grids = gridsIn(input);
      for (const auto& grid : grids)
      {
        lacksTags = !listFaceNames(vtkUnstructuredGrid::SafeDownCast(grid), ownNames) || lacksTags;
      }
      piece = grids.empty() ? piece : joinPieces(grids);
    });
  const bool hasTags = !onAnyRank(lacksTags);
  const auto names = gatherToFirstRank(ownNames.Get());
  const auto grid = gatherToFirstRank(vtkUnstructuredGrid::SafeDownCast(piece));
  agreeOnErrors([&]
                { grid ? write(loadNamedMesh(grid, names, hasTags, planes, progress)) : void(); });
}

} // namespace kerf
