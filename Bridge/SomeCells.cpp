#include "Bridge/SomeCells.h"

#include "Bridge/VtkArrays.h"
#include "Core/Error.h"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

#include <map>
#include <unordered_map>

namespace kerf
{
namespace
{

/// The cells, which are in rising order, with their points and all arrays.
vtkSmartPointer<vtkPolyData> copyOfCells(vtkPolyData* data, const std::vector<vtkIdType>& cells)
{
  auto copy = vtkSmartPointer<vtkPolyData>::New();
  vtkNew<vtkPoints> points;
  points->SetDataType(data->GetPoints()->GetDataType());
  copy->SetPoints(points);
  copy->AllocateEstimate(std::ssize(cells), 3);
  copy->GetFieldData()->ShallowCopy(data->GetFieldData());
  copy->GetPointData()->CopyAllOn();
  copy->GetPointData()->CopyAllocate(data->GetPointData());
  copy->GetCellData()->CopyAllOn();
  copy->GetCellData()->CopyAllocate(data->GetCellData(), std::ssize(cells));
  std::unordered_map<vtkIdType, vtkIdType> copyOfPoint;
  vtkNew<vtkIdList> ids;
  for (const vtkIdType cell : cells)
  {
    data->GetCellPoints(cell, ids);
    for (vtkIdType& id : *ids)
    {
      if (id < 0 || id >= data->GetNumberOfPoints())
      {
        throw InputError("Cell {} of the input uses a point that does not exist.", cell);
      }
      const auto [entry, isNew] = copyOfPoint.try_emplace(id, points->GetNumberOfPoints());
      if (isNew)
      {
        copy->GetPointData()->CopyData(data->GetPointData(), id,
                                       points->InsertNextPoint(data->GetPoint(id)));
      }
      id = entry->second;
    }
    if (ids->GetNumberOfIds() > 0)
    {
      copy->GetCellData()->CopyData(data->GetCellData(), cell,
                                    copy->InsertNextCell(data->GetCellType(cell), ids));
    }
  }
  return copy;
}

/// The place of a cell's name in a list of `count` names.
std::size_t nameIndexAt(vtkDataArray* array, vtkIdType cell, std::size_t count)
{
  const double index = array->GetComponent(cell, 0);
  if (!(index >= 0 && index < static_cast<double>(count)))
  {
    throw InputError("Cell {0} has {1} {2:g}, but there are {3} {1}Names.", cell, array->GetName(),
                     index, count);
  }
  return static_cast<std::size_t>(index);
}

void dropUnusedPatchNames(vtkPolyData* data)
{
  vtkDataArray* patches = data->GetCellData()->GetArray("Patch");
  const std::vector<std::string> names = fieldStrings(data, "PatchNames");
  if (patches == nullptr || names.empty())
  {
    return;
  }
  std::map<std::size_t, std::size_t> renumbered;
  std::vector<std::string> used;
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell)
  {
    const auto entry =
      renumbered.try_emplace(nameIndexAt(patches, cell, names.size()), used.size()).first;
    used.resize(renumbered.size(), names[entry->first]);
    patches->SetComponent(cell, 0, static_cast<double>(entry->second));
  }
  data->GetFieldData()->AddArray(toVtkStrings("PatchNames", used));
}

} // namespace

vtkSmartPointer<vtkPolyData> withoutGhostCells(vtkPolyData* data)
{
  vtkUnsignedCharArray* ghosts = data->GetCellGhostArray();
  if (ghosts == nullptr)
  {
    return data;
  }
  constexpr int unreal = vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL;
  std::vector<vtkIdType> kept;
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell)
  {
    if ((ghosts->GetValue(cell) & unreal) == 0)
    {
      kept.push_back(cell);
    }
  }
  return std::ssize(kept) == data->GetNumberOfCells() ? vtkSmartPointer(data)
                                                      : copyOfCells(data, kept);
}

std::vector<InputPart> partsOfSolids(vtkDataSet* data)
{
  auto* surface = vtkPolyData::SafeDownCast(data);
  vtkDataArray* solids = data->GetCellData()->GetArray(solidArrayName);
  const std::vector<std::string> names = fieldStrings(data, solidNamesName);
  if (surface == nullptr || solids == nullptr || names.empty())
  {
    return {};
  }
  std::map<std::size_t, std::vector<vtkIdType>> cellsOfSolid;
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell)
  {
    cellsOfSolid[nameIndexAt(solids, cell, names.size())].push_back(cell);
  }
  std::vector<InputPart> parts;
  for (const auto& [solid, cells] : cellsOfSolid)
  {
    const vtkSmartPointer<vtkPolyData> own = copyOfCells(surface, cells);
    own->GetCellData()->RemoveArray(solidArrayName);
    dropUnusedPatchNames(own);
    parts.push_back({names[solid], own});
  }
  return parts;
}

} // namespace kerf
