#include "NamedMesh.h"

#include "Bridge/Materials.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkPolyhedra.h"
#include "Core/Error.h"

#include <vtkCellData.h>
#include <vtkTable.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{
namespace
{

constexpr const char* boundaryFacesName = "BoundaryFaces";

/// A number for a cell that stays with it when pieces are joined.
Id cellKey(vtkUnstructuredGrid* grid, Id cell)
{
  vtkDataArray* global = rankCount() > 1 ? grid->GetCellData()->GetArray("GlobalCellIds") : nullptr;
  return global != nullptr ? static_cast<Id>(global->GetComponent(cell, 0)) : cell;
}

/// The piece's BoundaryFaces with keys for cell ids, as a table, which can be gathered.
vtkSmartPointer<vtkTable> keyedBoundaryFaces(vtkUnstructuredGrid* piece)
{
  auto table = vtkSmartPointer<vtkTable>::New();
  vtkDataArray* rows = piece->GetFieldData()->GetArray(boundaryFacesName);
  if (rows == nullptr || rows->GetNumberOfComponents() != 3 || piece->GetNumberOfCells() == 0)
  {
    return table;
  }
  vtkUnsignedCharArray* ghosts = piece->GetCellGhostArray();
  vtkNew<vtkIdTypeArray> keyed;
  keyed->SetName(boundaryFacesName);
  keyed->SetNumberOfComponents(3);
  for (Id row = 0; row < rows->GetNumberOfTuples(); ++row)
  {
    const auto value = [&](int column) { return static_cast<Id>(rows->GetComponent(row, column)); };
    const Id cell = value(0);
    const bool exists = cell >= 0 && cell < piece->GetNumberOfCells();
    if (!exists || !ghosts || (ghosts->GetValue(cell) & vtkDataSetAttributes::DUPLICATECELL) == 0)
    {
      keyed->InsertNextTypedTuple(
        std::array{exists ? cellKey(piece, cell) : -1, value(1), value(2)}.data());
    }
  }
  table->AddColumn(keyed);
  return table;
}

std::vector<NamedFace> namedFaces(vtkTable* table, vtkUnstructuredGrid* grid,
                                  const std::vector<Id>& gridIds)
{
  vtkDataArray* rows = table->GetRowData()->GetArray(boundaryFacesName);
  if (rows == nullptr)
  {
    return {};
  }
  std::vector<std::pair<Id, Id>> cellOfKey;
  cellOfKey.reserve(gridIds.size());
  for (const Id id : gridIds)
  {
    cellOfKey.emplace_back(cellKey(grid, id), cellOfKey.size());
  }
  if (!std::ranges::is_sorted(cellOfKey))
  {
    std::ranges::sort(cellOfKey);
  }
  std::vector<NamedFace> faces;
  for (Id row = 0; row < rows->GetNumberOfTuples(); ++row)
  {
    const auto value = [&](int column) { return static_cast<Id>(rows->GetComponent(row, column)); };
    const auto found = std::ranges::lower_bound(cellOfKey, std::pair(value(0), Id{0}));
    const bool exists = found != cellOfKey.end() && found->first == value(0);
    faces.push_back({exists ? found->second : -1, value(1), value(2)});
  }
  return faces;
}

NamedMesh loadNamedMesh(vtkUnstructuredGrid* grid, vtkTable* boundaryFaces)
{
  GridCells cells = loadMesh(grid);
  if (cells.gridIds.empty())
  {
    throw InputError("The input has no 3D cells, so there is no mesh to write.");
  }
  CellMaterials materials = materialsOf(grid, cells.gridIds);
  return {std::move(cells.mesh),
          {namedFaces(boundaryFaces, grid, cells.gridIds), fieldStrings(grid, "PatchNames"),
           std::move(materials.ofCell), std::move(materials.names)}};
}

} // namespace

std::optional<NamedMesh> gatherNamedMesh(vtkUnstructuredGrid* piece)
{
  const auto boundaryFaces = gatherToFirstRank(keyedBoundaryFaces(piece).Get());
  const auto grid = gatherToFirstRank(piece);
  std::optional<NamedMesh> named;
  agreeOnErrors(
    [&] { named = grid ? std::optional(loadNamedMesh(grid, boundaryFaces)) : std::nullopt; });
  return named;
}

} // namespace kerf
