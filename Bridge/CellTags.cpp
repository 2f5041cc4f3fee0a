#include "Bridge/CellTags.h"

#include "Bridge/VtkArrays.h"
#include "Core/Hash.h"
#include "Core/Parallel.h"

#include <vtkCellData.h>

#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{
namespace
{

/// Hashes the places of a grid's points. Threads may share one.
class PlaceHasher
{
public:
  explicit PlaceHasher(vtkUnstructuredGrid* grid)
    : m_points(grid->GetPoints())
    , m_count(grid->GetNumberOfPoints())
    , m_doubles(m_count > 0 ? vtkAOSDataArrayTemplate<double>::FastDownCast(m_points->GetData())
                            : nullptr)
  {
  }

  [[nodiscard]] bool hasDoubles() const { return m_doubles != nullptr; }

  /// 0 for a point that does not exist.
  [[nodiscard]] std::uint64_t of(Id point) const
  {
    if (point < 0 || point >= m_count)
    {
      return 0;
    }
    std::array<double, 3> place{};
    hasDoubles() ? m_doubles->GetTypedTuple(point, place.data())
                 : m_points->GetPoint(point, place.data());
    std::uint64_t hash = 0;
    for (const double coordinate : place)
    {
      hash = extendHashByCoordinate(hash, coordinate);
    }
    return extendHash(hash, 0);
  }

  [[nodiscard]] unsigned char tagOf(std::size_t point) const
  {
    return of(static_cast<Id>(point)) >> 56U;
  }

private:
  vtkPoints* m_points;
  Id m_count;
  vtkAOSDataArrayTemplate<double>* m_doubles;
};

/// Gives 1 to the cells that have a named face, and 0 to the others.
Buffer<int> markNamedCells(vtkUnstructuredGrid* grid, Progress& progress)
{
  Buffer<int> marks(grid->GetNumberOfCells(), 0);
  for (const char* name : {boundaryFacesName, interfaceFacesName})
  {
    vtkDataArray* given = grid->GetFieldData()->GetArray(name);
    const vtkNew<vtkIdTypeArray> rows;
    given != nullptr ? rows->ShallowCopy(given) : void();
    forEach(rows->GetNumberOfTuples(), 16384, progress,
            [&](std::size_t row)
            {
              if (const Id cell = rows->GetTypedComponent(static_cast<Id>(row), 0);
                  cell >= 0 && cell < std::ssize(marks))
              {
                std::atomic_ref(marks[cell]).store(1, std::memory_order_relaxed);
              }
            });
  }
  return marks;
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
  const PlaceHasher places(grid);
  Buffer<unsigned char> pointTags(grid->GetNumberOfPoints());
  forEach(pointTags.size(), 16384, progress,
          [&](std::size_t point) { pointTags[point] = places.tagOf(point); });
  grid->GetPointData()->AddArray(toVtkArray(pointTagName, std::move(pointTags)));

  Buffer<int> marks = markNamedCells(grid, progress);
  const std::span<int> cellTags = marks;
  grid->GetCellData()->AddArray(toVtkArray(cellTagName, std::move(marks)));
  const std::vector<Id> cells =
    gather<Id>(cellTags.size(), 16384, progress,
               [&](std::size_t cell, std::vector<Id>& found)
               { cellTags[cell] != 0 ? found.push_back(static_cast<Id>(cell)) : void(); });
  const CellReader cellReader(grid);
  const CellKeyReader keyReader(grid);
  Buffer<Id> keys(2 * cells.size());
  forEach(cells.size(), 2048, progress,
          [&](std::size_t k)
          {
            std::uint64_t sum = 0;
            std::ranges::for_each(cellReader.pointsOf(cells[k]),
                                  [&](Id point) { sum += places.of(point); });
            cellTags[cells[k]] = static_cast<int>(sum >> 33U | 1U);
            keys[2 * k] = cells[k];
            keys[2 * k + 1] = keyReader.isTagged(cells[k]) ? keyReader.keyOf(cells[k]) : -1;
          });
  grid->GetFieldData()->AddArray(toVtkArray(cellKeysName, std::move(keys), 2));
}

bool hasPointsAsTagged(vtkUnstructuredGrid* grid)
{
  const PlaceHasher places(grid);
  const auto* tags =
    tagsIn<unsigned char>(grid->GetPointData(), pointTagName, grid->GetNumberOfPoints());
  std::atomic<bool> areAlike = tags != nullptr && places.hasDoubles();
  Progress progress;
  forEach(areAlike ? grid->GetNumberOfPoints() : 0, 16384, progress,
          [&](std::size_t point)
          {
            tags[point] != places.tagOf(point) ? areAlike.store(false, std::memory_order_relaxed)
                                               : void();
          });
  return areAlike;
}

CellKeyReader::CellKeyReader(vtkUnstructuredGrid* grid)
  : m_cells(grid)
  , m_pointCount(grid->GetNumberOfPoints())
  , m_cellTags(tagsIn<int>(grid->GetCellData(), cellTagName, grid->GetNumberOfCells()))
  , m_pointTags(
      tagsIn<unsigned char>(grid->GetPointData(), pointTagName, grid->GetNumberOfPoints()))
{
}

Id CellKeyReader::keyOf(Id cell) const
{
  const int type = m_cells.typeOf(cell);
  std::uint64_t hash = extendHash(extendHash(0, m_cellTags[cell]), type);
  const auto add = [&](Id value, bool isSize)
  {
    const bool isPoint =
      !isSize && static_cast<std::uint64_t>(value) < static_cast<std::uint64_t>(m_pointCount);
    const Id tag = m_pointTags[isPoint ? value : 0];
    hash = extendHash(hash, value + (tag - value) * static_cast<Id>(isPoint));
  };
  if (type == VTK_POLYHEDRON)
  {
    // One loop for all faces, as one for each would be mispredicted at its end.
    const Id* at = m_cells.facesOf(cell);
    for (Id faces = *at++, points = 0; faces + points > 0; ++at)
    {
      const auto isSize = static_cast<Id>(points == 0);
      add(*at, isSize != 0);
      faces -= isSize;
      points += isSize * (*at + 1) - 1;
    }
  }
  else
  {
    std::ranges::for_each(m_cells.pointsOf(cell), [&](Id point) { add(point, false); });
  }
  return static_cast<Id>(extendHash(hash, 0) >> 11U);
}

} // namespace kerf
