#include "Bridge/MesherOutput.h"

#include "Bridge/CellTags.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkPolyhedra.h"

#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{
namespace
{

/// Entry k names material k. Labels too large to index a list go unnamed.
std::vector<std::string> namesByValue(const Legend& legend)
{
  constexpr std::int32_t largestNamed = 65535;
  std::vector<std::string> names;
  for (const auto& [name, id] : legend.materials)
  {
    if (id >= 0 && id <= largestNamed)
    {
      names.resize(std::max<std::size_t>(names.size(), id + 1));
      names[id] = name;
    }
  }
  return names;
}

vtkSmartPointer<vtkIdTypeArray> namedIds(const char* name, Buffer<Id> ids)
{
  auto array = toVtkIds(std::move(ids));
  array->SetName(name);
  return array;
}

void addRankArrays(const char* name, Buffer<Id> globalIds, Buffer<std::uint8_t> isGhost,
                   vtkDataSetAttributes* to)
{
  static_assert(vtkDataSetAttributes::DUPLICATECELL == 1 &&
                vtkDataSetAttributes::DUPLICATEPOINT == 1);
  to->SetGlobalIds(namedIds(name, std::move(globalIds)));
  to->AddArray(toVtkArray(vtkDataSetAttributes::GhostArrayName(), std::move(isGhost)));
}

void storeSurfaceFaces(SurfaceFaces faces, vtkPolyData* surface)
{
  surface->SetPoints(toVtkPoints(std::move(faces.points)));
  surface->SetPolys(toVtkCells(std::move(faces.offsets), std::move(faces.corners)));
  vtkCellData* arrays = surface->GetCellData();
  arrays->SetScalars(toVtkArray("Material", std::move(faces.material)));
  arrays->AddArray(toVtkArray("NeighborMaterial", std::move(faces.neighbourMaterial)));
  arrays->AddArray(toVtkArray("Patch", std::move(faces.patch)));
}

} // namespace

void storeCutCells(CutCellMesh mesh, const Legend& legend, vtkUnstructuredGrid* grid,
                   vtkPolyData* surface)
{
  for (vtkDataObject* output : std::array<vtkDataObject*, 2>{grid, surface})
  {
    vtkFieldData* fields = output->GetFieldData();
    fields->Initialize(); // The pipeline hands on the input's, which may carry a scene.
    fields->AddArray(toVtkStrings("MaterialNames", namesByValue(legend)));
    fields->AddArray(toVtkStrings("PatchNames", mesh.patchNames));
  }
  const auto boundaryFaces = namedIds("BoundaryFaces", std::move(mesh.boundaryFaces));
  boundaryFaces->SetNumberOfComponents(3);
  grid->GetFieldData()->AddArray(boundaryFaces);
  grid->GetFieldData()->AddArray(toVtkStrings("Summary", mesh.summary));

  storeMesh(std::move(mesh.cells), grid, mesh.isDecomposed);
  vtkCellData* arrays = grid->GetCellData();
  arrays->SetScalars(toVtkArray("Material", std::move(mesh.material)));
  arrays->AddArray(toVtkArray("Level", std::move(mesh.level)));
  arrays->AddArray(toVtkArray("IsCut", std::move(mesh.isCut)));
  arrays->AddArray(toVtkArray("Simplified", std::move(mesh.simplified)));
  arrays->AddArray(toVtkArray("Volume", std::move(mesh.volume)));
  arrays->AddArray(toVtkArray("VolumeFraction", std::move(mesh.volumeFraction)));
  if (mesh.isDistributed)
  {
    addRankArrays("GlobalPointIds", std::move(mesh.globalPointIds), std::move(mesh.isGhostPoint),
                  grid->GetPointData());
    addRankArrays("GlobalCellIds", std::move(mesh.globalCellIds), std::move(mesh.isGhostCell),
                  arrays);
  }
  tagNamedCells(grid);
  storeSurfaceFaces(std::move(mesh.surface), surface);
}

} // namespace kerf
