#include "Bridge/VtkTriangles.h"

#include "Bridge/VtkArrays.h"
#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Surface/HoleFilling/Fill.h"

#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <numeric>

namespace kerf
{
namespace
{

/// Calls `body(index)` in parallel. Most of the time goes to touching new memory.
template <typename Body>
void inParts(std::size_t count, const Body& body)
{
  Progress unheard;
  forEach(count, 1U << 16U, unheard, body);
}

/// Concatenates one list of each surface.
template <typename T, typename ListOf>
Buffer<T> joinedLists(const std::vector<surface::MaterialSurface>& surfaces, const ListOf& listOf)
{
  std::size_t size = 0;
  for (const surface::MaterialSurface& each : surfaces)
  {
    size += listOf(each).size();
  }
  Buffer<T> joined(size);
  T* end = joined.data();
  for (const surface::MaterialSurface& each : surfaces)
  {
    const auto list = listOf(each);
    inParts(list.size(), [&](std::size_t index) { end[index] = list[index]; });
    end += list.size();
  }
  return joined;
}

/// The array of a lone surface is handed over without a copy.
template <typename T>
Buffer<T> joinedMeasures(std::vector<surface::MaterialSurface>& surfaces,
                         Buffer<T> surface::Measures::*list)
{
  return surfaces.size() == 1 ? std::move(surfaces[0].measures.*list)
                              : joinedLists<T>(surfaces, [&](const surface::MaterialSurface& s)
                                               { return std::span(s.measures.*list); });
}

void setSurfacePoints(vtkPolyData* output, std::vector<surface::MaterialSurface>& surfaces)
{
  using surface::Measures;
  output->SetPoints(toVtkPoints(joinedLists<Vec3>(surfaces, [](const surface::MaterialSurface& s)
                                                  { return std::span(s.mesh.points); })));
  vtkPointData* arrays = output->GetPointData();
  arrays->SetNormals(toVtkPoints(joinedMeasures(surfaces, &Measures::normals))->GetData());
  arrays->GetNormals()->SetName("Normals");
  arrays->AddArray(toVtkArray("Deviation", joinedMeasures(surfaces, &Measures::deviations)));
  arrays->AddArray(
    toVtkArray("NormalDeviation", joinedMeasures(surfaces, &Measures::normalDeviations)));
}

void addPolygon(surface::TriangleMesh& mesh, std::span<const vtkIdType> ids,
                surface::RimFiller& filler)
{
  surface::Rim rim = {{}, {}, [](int, int) { return true; }};
  for (const vtkIdType id : ids)
  {
    rim.corners.push_back(mesh.points[id]);
  }
  const std::vector<surface::MeshTriangle>& triangles = filler.fill(rim);
  const auto add = [&](vtkIdType a, vtkIdType b, vtkIdType c)
  {
    mesh.triangles.push_back({static_cast<surface::MeshIndex>(ids[a]),
                              static_cast<surface::MeshIndex>(ids[b]),
                              static_cast<surface::MeshIndex>(ids[c])});
  };
  const bool needsNoCentre = rim.corners.size() == ids.size();
  for (vtkIdType index = 0; index + 2 < std::ssize(ids); ++index)
  {
    needsNoCentre ? add(triangles[index][0], triangles[index][1], triangles[index][2])
                  : add(0, index + 1, index + 2);
  }
}

void addStrip(surface::TriangleMesh& mesh, std::span<const vtkIdType> ids)
{
  for (std::size_t at = 0; at + 2 < ids.size(); ++at)
  {
    mesh.triangles.push_back({static_cast<surface::MeshIndex>(ids[at + at % 2]),
                              static_cast<surface::MeshIndex>(ids[at + 1 - at % 2]),
                              static_cast<surface::MeshIndex>(ids[at + 2])});
  }
}

} // namespace

surface::TriangleMesh trianglesOf(vtkPolyData* data, std::vector<vtkIdType>& cells)
{
  if (std::max(data->GetNumberOfPoints(), data->GetNumberOfCells()) > 500'000'000)
  {
    throw InputError("The input has more than 500 million points or cells.");
  }
  surface::TriangleMesh mesh;
  mesh.points.resize(data->GetNumberOfPoints());
  for (vtkIdType point = 0; point < data->GetNumberOfPoints(); ++point)
  {
    data->GetPoint(point, mesh.points[point].data());
  }
  surface::RimFiller filler(surface::HoleWeight::Area, 32);
  vtkNew<vtkIdList> list;
  vtkIdType cell = data->GetNumberOfVerts() + data->GetNumberOfLines();
  for (vtkCellArray* array : {data->GetPolys(), data->GetStrips()})
  {
    for (vtkIdType index = 0; index < array->GetNumberOfCells(); ++index, ++cell)
    {
      array->GetCellAtId(index, list);
      const std::span<const vtkIdType> ids(list->begin(), list->end());
      if (std::ranges::any_of(ids, [&](vtkIdType id)
                              { return id < 0 || id >= std::ssize(mesh.points); }))
      {
        throw InputError("Cell {} of the input uses a point that does not exist.", cell);
      }
      array == data->GetPolys() && ids.size() > 3 ? addPolygon(mesh, ids, filler)
                                                  : addStrip(mesh, ids);
      cells.resize(mesh.triangles.size(), cell);
    }
  }
  mesh.isPatch.resize(mesh.triangles.size());
  return mesh;
}

void setSurfaces(vtkPolyData* output, std::vector<surface::MaterialSurface> surfaces, bool asPoints)
{
  setSurfacePoints(output, surfaces);
  Buffer<std::uint8_t> isPatch =
    asPoints ? Buffer<std::uint8_t>(output->GetNumberOfPoints(), 0)
             : joinedLists<std::uint8_t>(surfaces, [](const surface::MaterialSurface& s)
                                         { return std::span(s.mesh.isPatch); });
  const Id cellSize = asPoints ? 1 : 3;
  Buffer<int> materials(isPatch.size());
  Buffer<Id> offsets(isPatch.size() + 1);
  Buffer<Id> connectivity(cellSize * isPatch.size());
  inParts(offsets.size(),
          [&](std::size_t cell) { offsets[cell] = cellSize * static_cast<Id>(cell); });
  Id firstPoint = 0;
  Id* id = connectivity.data();
  int* label = materials.data();
  for (std::size_t material = 0; material < surfaces.size(); ++material)
  {
    const surface::TriangleMesh& mesh = surfaces[material].mesh;
    label = std::fill_n(label, asPoints ? mesh.points.size() : mesh.triangles.size(), material + 1);
    inParts(mesh.triangles.size(),
            [&](std::size_t index)
            {
              std::ranges::transform(mesh.triangles[index], id + 3 * index,
                                     [&](surface::MeshIndex corner)
                                     { return firstPoint + corner; });
            });
    id += 3 * mesh.triangles.size();
    firstPoint += std::ssize(mesh.points);
  }
  std::iota(id, connectivity.end(), 0); // The vertex cells, if any.
  const auto cells = toVtkCells(std::move(offsets), std::move(connectivity));
  asPoints ? output->SetVerts(cells) : output->SetPolys(cells);
  output->GetCellData()->SetScalars(toVtkArray("Material", std::move(materials)));
  output->GetCellData()->AddArray(toVtkArray("IsPatch", std::move(isPatch)));
}

} // namespace kerf
