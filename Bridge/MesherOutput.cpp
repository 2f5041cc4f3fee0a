#include "Bridge/MesherOutput.h"

#include "Bridge/CellTags.h"
#include "Bridge/VtkArrays.h"
#include "Core/Parallel.h"

#include <vtkCellData.h>
#include <vtkPointData.h>

namespace kerf
{
namespace
{

/// Entry k names material k. Labels too large to index a list go unnamed.
std::vector<std::string> namesByValue(const std::vector<Legend::MaterialEntry>& materials)
{
  constexpr std::int32_t largestNamed = 65535;
  std::vector<std::string> names;
  for (const auto& [name, id, hasVolume] : materials)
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

void storePatches(const std::vector<Patch>& patches, vtkFieldData* fields)
{
  const auto addTexts = [&](const char* name, const auto& textOf)
  {
    std::vector<std::string> texts(patches.size());
    std::ranges::transform(patches, texts.begin(), textOf);
    fields->AddArray(toVtkStrings(name, texts));
  };
  addTexts("PatchNames", &Patch::name);
  addTexts("PatchTypes", [](const Patch& patch) { return nameOf(patch.type); });
  addTexts("PatchGroups", &Patch::group);
  Buffer<std::int32_t> partners(patches.size());
  std::ranges::transform(patches, partners.begin(), &Patch::partner);
  fields->AddArray(toVtkArray("PatchPartners", std::move(partners)));
}

void addFaceRows(const char* name, Buffer<Id> rows, int width, vtkUnstructuredGrid* grid)
{
  const auto array = namedIds(name, std::move(rows));
  array->SetNumberOfComponents(width);
  grid->GetFieldData()->AddArray(array);
}

void storeSurfaceFaces(SurfaceFaces faces, vtkPolyData* surface)
{
  surface->SetPoints(toVtkPoints(std::move(faces.points)));
  surface->SetPolys(toVtkCells(std::move(faces.offsets), std::move(faces.corners)));
  vtkCellData* arrays = surface->GetCellData();
  arrays->SetScalars(toVtkArray("Material", std::move(faces.material)));
  arrays->AddArray(toVtkArray("NeighborMaterial", std::move(faces.neighbourMaterial)));
  arrays->AddArray(toVtkArray("Patch", std::move(faces.patch)));
  arrays->AddArray(toVtkArray("Layers", std::move(faces.layers)));
  arrays->AddArray(toVtkArray("FirstLayerHeight", std::move(faces.firstLayerHeight)));
}

} // namespace

MesherOutput::MesherOutput(CutCellMesh mesh)
  : m_sources(std::move(mesh.sources))
  , m_record(mesh.record)
  , m_neighbours(std::make_shared<Buffer<std::int32_t>>(std::move(mesh.neighbours)))
{
  vtkUnstructuredGrid* grid = m_grid;
  storeLabels(mesh);
  addFaceRows(boundaryFacesName, std::move(mesh.boundaryFaces), 3, grid);
  addFaceRows(interfaceFacesName, std::move(mesh.interfaceFaces), 4, grid);

  storeMesh(std::move(mesh.cells), grid, mesh.isDecomposed);
  vtkCellData* arrays = grid->GetCellData();
  arrays->SetScalars(toVtkArray("Material", std::move(mesh.material)));
  arrays->AddArray(toVtkArray("Level", std::move(mesh.level)));
  arrays->AddArray(toVtkArray("Layer", std::move(mesh.layer)));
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
  storeSurfaceFaces(std::move(mesh.surface), m_surface);
}

void MesherOutput::storeLabels(const MeshLabels& labels)
{
  for (vtkFieldData* fields : {m_grid->GetFieldData(), m_surface->GetFieldData()})
  {
    fields->AddArray(toVtkStrings("MaterialNames", namesByValue(labels.materials)));
    storePatches(labels.patches, fields);
  }
  m_grid->GetFieldData()->AddArray(toVtkStrings("Summary", labels.summary));
}

void MesherOutput::relabel(const MeshLabels& labels, Progress& progress)
{
  const auto setPatches =
    [&]<typename T>(T* patches, std::size_t stride, const Buffer<std::int32_t>& sources)
  {
    forEach(sources.size(), 65536, progress,
            [&](std::size_t row) { patches[stride * row] = labels.patchOfSource[sources[row]]; });
  };
  for (const auto& [name, sources] : {std::pair(boundaryFacesName, &m_sources.boundary),
                                      {interfaceFacesName, &m_sources.interfaces}})
  {
    constexpr int patchColumn = 2;
    const vtkNew<vtkIdTypeArray> rows;
    rows->DeepCopy(m_grid->GetFieldData()->GetArray(name));
    setPatches(rows->GetPointer(sources->empty() ? 0 : patchColumn), rows->GetNumberOfComponents(),
               *sources);
    rows->SetName(name);
    m_grid->GetFieldData()->AddArray(rows);
  }
  Buffer<std::int32_t> patches(m_sources.surface.size());
  setPatches(patches.data(), 1, m_sources.surface);
  m_surface->GetCellData()->AddArray(toVtkArray("Patch", std::move(patches)));
  storeLabels(labels);
}

void MesherOutput::copyTo(vtkUnstructuredGrid* grid, vtkPolyData* surface) const
{
  grid->ShallowCopy(m_grid);
  surface->ShallowCopy(m_surface);
  if (!m_neighbours->empty())
  {
    noteKnownFaces(grid, m_neighbours);
  }
}

} // namespace kerf
