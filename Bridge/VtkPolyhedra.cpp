#include "Bridge/VtkPolyhedra.h"

#include "Bridge/VtkArrays.h"
#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Quality/MeshBuilder.h"

#include <vtkDataSetAttributes.h>
#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <map>
#include <numeric>

namespace kerf
{
namespace
{

/// The faces of a kind of cell, as positions among the cell's points. None for a flat cell.
using FaceTable = std::vector<std::vector<Id>>;

FaceTable faceTableOf(vtkUnstructuredGrid* grid, Id id)
{
  vtkNew<vtkGenericCell> cell;
  grid->GetCell(id, cell);
  std::iota(cell->GetPointIds()->begin(), cell->GetPointIds()->end(), 0);
  FaceTable table(cell->GetCellDimension() == 3 ? cell->GetNumberOfFaces() : 0);
  for (std::size_t index = 0; index < table.size(); ++index)
  {
    vtkCell* face = cell->GetFace(static_cast<int>(index));
    const Id* points = face->GetPointIds()->begin();
    table[index].assign(points, points + face->GetNumberOfEdges()); // Corners come first.
  }
  return table;
}

class GridLoader
{
public:
  explicit GridLoader(vtkUnstructuredGrid* grid)
    : m_grid(grid)
  {
  }

  /// Returns whether the cell has faces.
  bool add(Id id)
  {
    const int type = m_grid->GetCellType(id);
    m_grid->GetCellPoints(id, m_ids);
    const std::span<const Id> p = checked(id, {m_ids->begin(), m_ids->end()});
    if ((type == VTK_HEXAHEDRON || type == VTK_VOXEL) && p.size() != 8)
    {
      throw InputError("Cell {} is a hexahedron with {} points.", id, p.size());
    }
    if (type == VTK_HEXAHEDRON)
    {
      m_builder.addHexahedron(p);
    }
    else if (type == VTK_VOXEL)
    {
      m_builder.addHexahedron(std::array{p[0], p[1], p[3], p[2], p[4], p[5], p[7], p[6]});
    }
    else if (type == VTK_POLYHEDRON)
    {
      addPolyhedron(id);
    }
    else
    {
      return !p.empty() && addByTable(id, type, p);
    }
    return true;
  }

  PolyhedralMesh finish()
  {
    Buffer<Vec3> points(m_grid->GetNumberOfPoints());
    for (std::size_t point = 0; point < points.size(); ++point)
    {
      m_grid->GetPoint(static_cast<Id>(point), points[point].data());
    }
    return m_builder.finish(std::move(points));
  }

private:
  [[nodiscard]] std::span<const Id> checked(Id cell, std::span<const Id> points) const
  {
    const Id count = m_grid->GetNumberOfPoints();
    if (std::ranges::any_of(points, [&](Id point) { return point < 0 || point >= count; }))
    {
      throw InputError("Cell {} uses a point that does not exist.", cell);
    }
    return points;
  }

  void addPolyhedron(Id id)
  {
    m_grid->GetFaceStream(id, m_ids);
    for (Id at = 1; at < m_ids->GetNumberOfIds(); at += m_ids->GetId(at) + 1)
    {
      if (m_ids->GetId(at) > 0)
      {
        m_builder.addFace(
          checked(id, {m_ids->begin() + at + 1, static_cast<std::size_t>(m_ids->GetId(at))}));
      }
    }
    m_builder.endPolyhedron();
  }

  bool addByTable(Id id, int type, std::span<const Id> points)
  {
    const auto [entry, isNew] = m_tables.try_emplace({type, points.size()});
    FaceTable& table = entry->second;
    if (isNew || type == VTK_CONVEX_POINT_SET)
    {
      table = faceTableOf(m_grid, id);
    }
    for (const std::vector<Id>& positions : table)
    {
      m_face.resize(positions.size());
      std::ranges::transform(positions, m_face.begin(), [&](Id at) { return points[at]; });
      m_builder.addFace(m_face);
    }
    if (!table.empty())
    {
      m_builder.endPolyhedron();
    }
    return !table.empty();
  }

  vtkUnstructuredGrid* m_grid;
  MeshBuilder m_builder;
  vtkNew<vtkIdList> m_ids;
  std::vector<Id> m_face;
  std::map<std::pair<int, std::size_t>, FaceTable> m_tables;
};

Buffer<Id> borrowIds(vtkDataArray* array)
{
  return array == nullptr
           ? Buffer<Id>()
           : Buffer<Id>::borrowing({static_cast<Id*>(array->GetVoidPointer(0)),
                                    static_cast<std::size_t>(array->GetNumberOfValues())});
}

} // namespace

void storeMesh(PolyhedralMesh mesh, vtkUnstructuredGrid* grid, bool findsCones)
{
  vtkNew<vtkUnsignedCharArray> types;
  types->SetNumberOfValues(static_cast<Id>(mesh.cellCount()));
  unsigned char* const typeOfCell = types->GetPointer(0);
  Progress progress;
  forEach(mesh.cellCount(), 16384, progress,
          [&](std::size_t cell)
          {
            Id& start = mesh.faceOffsets[cell];
            const Id points = mesh.offsets[cell + 1] - mesh.offsets[cell];
            typeOfCell[cell] = start < 0 ? VTK_HEXAHEDRON : VTK_POLYHEDRON;
            if (findsCones && points <= 5 && mesh.faces[start] == points)
            {
              typeOfCell[cell] = points == 4 ? VTK_TETRA : VTK_PYRAMID;
              start = -1;
            }
          });
  const bool hasPolyhedra =
    std::ranges::any_of(mesh.faceOffsets, [](Id start) { return start >= 0; });
  const auto cells = toVtkCells(std::move(mesh.offsets), std::move(mesh.connectivity));
  grid->SetPoints(toVtkPoints(std::move(mesh.points)));
  if (!hasPolyhedra)
  {
    grid->SetCells(types, cells, nullptr, nullptr);
    return;
  }
  grid->SetCells(types, cells, toVtkIds(std::move(mesh.faceOffsets)),
                 toVtkIds(std::move(mesh.faces)));
}

GridCells loadMesh(vtkUnstructuredGrid* grid)
{
  constexpr int unreal = vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL;
  vtkUnsignedCharArray* ghosts = grid->GetCellGhostArray();
  GridLoader loader(grid);
  GridCells cells;
  for (Id id = 0, count = grid->GetNumberOfCells(); id < count; ++id)
  {
    if (ghosts != nullptr && (ghosts->GetValue(id) & unreal) != 0)
    {
      continue;
    }
    if (loader.add(id))
    {
      cells.gridIds.push_back(id);
    }
    else
    {
      ++cells.flatCells;
    }
  }
  cells.mesh = loader.finish();
  return cells;
}

GridCells borrowMesh(vtkUnstructuredGrid* grid)
{
  const auto count = static_cast<std::size_t>(grid->GetNumberOfCells());
  GridCells cells = {
    {Buffer<Vec3>::borrowing({static_cast<Vec3*>(grid->GetPoints()->GetVoidPointer(0)),
                              static_cast<std::size_t>(grid->GetNumberOfPoints())}),
     borrowIds(grid->GetCells()->GetOffsetsArray()),
     borrowIds(grid->GetCells()->GetConnectivityArray()),
     grid->GetFaces() != nullptr ? borrowIds(grid->GetFaceLocations()) : Buffer<Id>(count, -1),
     borrowIds(grid->GetFaces())},
    std::vector<Id>(count)};
  std::iota(cells.gridIds.begin(), cells.gridIds.end(), 0);
  return cells;
}

std::vector<vtkMTimeType> timesOfCells(vtkUnstructuredGrid* grid)
{
  vtkCellArray* cells = grid->GetCells();
  std::vector<vtkMTimeType> times;
  for (vtkDataArray* array : std::array<vtkDataArray*, 5>{
         grid->GetCellTypesArray(), cells->GetOffsetsArray(), cells->GetConnectivityArray(),
         grid->GetFaceLocations(), grid->GetFaces()})
  {
    times.push_back(array != nullptr ? array->GetMTime() : 0);
    times.push_back(array != nullptr ? array->GetNumberOfValues() : 0); // Appending sets no time.
  }
  return times;
}

CellReader::CellReader(vtkUnstructuredGrid* grid)
  : m_grid(grid)
  , m_faceOffsets(borrowIds(grid->GetFaceLocations()).data())
  , m_faces(borrowIds(grid->GetFaces()).data())
{
  if (grid->GetNumberOfCells() > 0)
  {
    const bool isWide = grid->GetCells()->IsStorage64Bit();
    m_types = grid->GetCellTypesArray()->GetPointer(0);
    m_offsets = isWide ? borrowIds(grid->GetCells()->GetOffsetsArray()).data() : nullptr;
    m_connectivity = isWide ? borrowIds(grid->GetCells()->GetConnectivityArray()).data() : nullptr;
  }
}

std::span<const Id> CellReader::pointsOf(Id cell) const
{
  if (m_offsets != nullptr)
  {
    return {m_connectivity + m_offsets[cell], m_connectivity + m_offsets[cell + 1]};
  }
  thread_local const vtkNew<vtkIdList> ids;
  m_grid->GetCellPoints(cell, ids);
  return {ids->begin(), ids->end()};
}

} // namespace kerf
