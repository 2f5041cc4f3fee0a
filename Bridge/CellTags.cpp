#include "Bridge/CellTags.h"

#include "Bridge/VtkArrays.h"
#include "Core/Parallel.h"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

#include <bit>

namespace kerf
{
namespace
{

/// The high bits of the result depend on all bits of both arguments.
std::uint64_t extendHash(std::uint64_t hash, std::uint64_t value)
{
  return (hash ^ hash >> 32U ^ value ^ value >> 32U) * 0x9E3779B97F4A7C15U + 1;
}

std::uint64_t hashOfPlace(vtkPoints* points, Id point)
{
  std::array<double, 3> place{};
  points->GetPoint(point, place.data());
  std::uint64_t hash = 0;
  for (const double coordinate : place)
  {
    hash = extendHash(hash, std::bit_cast<std::uint64_t>(coordinate + 0.0)); // -0 becomes 0.
  }
  return extendHash(hash, 0);
}

vtkIdList* scratchIds()
{
  thread_local const vtkNew<vtkIdList> ids;
  return ids;
}

std::vector<Id> cellsWithNamedFaces(vtkUnstructuredGrid* grid)
{
  std::vector<bool> isNamed(grid->GetNumberOfCells());
  for (const char* name : {boundaryFacesName, interfaceFacesName})
  {
    vtkDataArray* rows = grid->GetFieldData()->GetArray(name);
    for (Id row = 0; rows != nullptr && row < rows->GetNumberOfTuples(); ++row)
    {
      if (const double cell = rows->GetComponent(row, 0); cell >= 0 && cell < std::ssize(isNamed))
      {
        isNamed[static_cast<std::size_t>(cell)] = true;
      }
    }
  }
  std::vector<Id> cells;
  for (Id cell = 0; cell < std::ssize(isNamed); ++cell)
  {
    if (isNamed[cell])
    {
      cells.push_back(cell);
    }
  }
  return cells;
}

int tagOfCell(vtkUnstructuredGrid* grid, Id cell)
{
  vtkIdList* points = scratchIds();
  grid->GetCellPoints(cell, points);
  std::uint64_t sum = 0;
  for (const Id point : *points)
  {
    const bool exists = point >= 0 && point < grid->GetNumberOfPoints();
    sum += exists ? hashOfPlace(grid->GetPoints(), point) : 0;
  }
  return static_cast<int>(sum >> 33U | 1U);
}

template <typename Tag>
const Tag* tagsIn(vtkFieldData* arrays, const char* name, Id count)
{
  auto* tags = vtkAOSDataArrayTemplate<Tag>::FastDownCast(arrays->GetAbstractArray(name));
  return tags != nullptr && tags->GetNumberOfValues() == count ? tags->GetPointer(0) : nullptr;
}

} // namespace

void tagNamedCells(vtkUnstructuredGrid* grid)
{
  Progress progress;
  Buffer<unsigned char> pointTags(grid->GetNumberOfPoints());
  forEach(pointTags.size(), 16384, progress,
          [&](std::size_t point)
          { pointTags[point] = hashOfPlace(grid->GetPoints(), static_cast<Id>(point)) >> 56U; });
  grid->GetPointData()->AddArray(toVtkArray(pointTagName, std::move(pointTags)));

  const std::vector<Id> cells = cellsWithNamedFaces(grid);
  Buffer<int> cellTags(grid->GetNumberOfCells(), 0);
  forEach(cells.size(), 2048, progress,
          [&](std::size_t k) { cellTags[cells[k]] = tagOfCell(grid, cells[k]); });
  grid->GetCellData()->AddArray(toVtkArray(cellTagName, std::move(cellTags)));

  const CellKeyReader reader(grid);
  Buffer<Id> keys(2 * cells.size());
  forEach(cells.size(), 2048, progress,
          [&](std::size_t k)
          {
            keys[2 * k] = cells[k];
            keys[2 * k + 1] = reader.isTagged(cells[k]) ? reader.keyOf(cells[k]) : -1;
          });
  grid->GetFieldData()->AddArray(toVtkArray(cellKeysName, std::move(keys), 2));
}

CellKeyReader::CellKeyReader(vtkUnstructuredGrid* grid)
  : m_grid(grid)
  , m_cellTags(tagsIn<int>(grid->GetCellData(), cellTagName, grid->GetNumberOfCells()))
  , m_pointTags(
      tagsIn<unsigned char>(grid->GetPointData(), pointTagName, grid->GetNumberOfPoints()))
{
}

Id CellKeyReader::keyOf(Id cell) const
{
  vtkIdList* stream = scratchIds();
  const int type = m_grid->GetCellType(cell);
  const bool hasFaces = type == VTK_POLYHEDRON;
  hasFaces ? m_grid->GetFaceStream(cell, stream) : m_grid->GetCellPoints(cell, stream);
  const Id pointCount = m_grid->GetNumberOfPoints();
  std::uint64_t hash = extendHash(extendHash(0, m_cellTags[cell]), type);
  // A polyhedron's stream is its number of faces, and then each face's size and points.
  Id nextSize = hasFaces ? 1 : -1;
  for (Id at = hasFaces ? 1 : 0; at < stream->GetNumberOfIds(); ++at)
  {
    const Id value = stream->GetId(at);
    const bool isPoint = at != nextSize && value >= 0 && value < pointCount;
    nextSize += at == nextSize ? value + 1 : 0;
    hash = extendHash(hash, isPoint ? m_pointTags[value] : value);
  }
  return static_cast<Id>(extendHash(hash, 0) >> 11U);
}

} // namespace kerf
