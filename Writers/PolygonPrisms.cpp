#include "PolygonPrisms.h"

#include "Core/Error.h"
#include "Quality/MeshBuilder.h"

#include <vtkDataSetAttributes.h>
#include <vtkGenericCell.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{
namespace
{

/// How far z may vary, in parts of the width. It allows for the rounding of floats.
constexpr double planeTolerance = 1e-6;

/// The corners of a 2D cell in their order. None for any other cell.
std::vector<Id> polygonRingOf(vtkUnstructuredGrid* grid, Id id, vtkGenericCell* cell)
{
  vtkIdList* points = cell->GetPointIds();
  grid->GetCellPoints(id, points);
  if (std::ranges::any_of(*points,
                          [&](Id at) { return at < 0 || at >= grid->GetNumberOfPoints(); }))
  {
    throw InputError("Cell {} uses a point that does not exist.", id);
  }
  grid->GetCell(id, cell);
  if (cell->GetCellDimension() != 2 || cell->GetNumberOfPoints() < 3)
  {
    return {};
  }
  if (cell->GetCellType() == VTK_TRIANGLE_STRIP)
  {
    throw InputError("Cell {} is a strip of triangles. Apply Tetrahedralize first.", id);
  }
  const Id* first = cell->GetPointIds()->begin();
  std::vector<Id> ring(first,
                       first + std::min<Id>(cell->GetNumberOfEdges(), cell->GetNumberOfPoints()));
  if (cell->GetCellType() == VTK_PIXEL && ring.size() == 4)
  {
    std::swap(ring[2], ring[3]);
  }
  return ring;
}

void addPrism(std::vector<Id> ring, Id up, MeshBuilder& builder)
{
  for (std::size_t k = 0; k < ring.size(); ++k)
  {
    const Id next = ring[(k + 1) % ring.size()];
    builder.addFace(std::array{ring[k], next, next + up, ring[k] + up});
  }
  builder.addFace(std::vector(ring.rbegin(), ring.rend()));
  std::ranges::for_each(ring, [&](Id& point) { point += up; });
  builder.addFace(ring);
  builder.endPolyhedron();
}

} // namespace

GridCells loadPolygonsAsPrisms(vtkUnstructuredGrid* grid)
{
  constexpr int unreal = vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL;
  vtkUnsignedCharArray* ghosts = grid->GetCellGhostArray();
  const Id count = grid->GetNumberOfPoints();
  Buffer<Vec3> points(2 * count);
  for (Id point = 0; point < count; ++point)
  {
    grid->GetPoint(point, points[point].data());
  }
  GridCells cells;
  MeshBuilder builder;
  Box box;
  const vtkNew<vtkGenericCell> cell;
  for (Id id = 0; id < grid->GetNumberOfCells(); ++id)
  {
    const std::vector<Id> ring = polygonRingOf(grid, id, cell);
    if (!ring.empty() && (ghosts == nullptr || (ghosts->GetValue(id) & unreal) == 0))
    {
      std::ranges::for_each(ring, [&](Id point) { box.extend(points[point]); });
      addPrism(ring, count, builder);
      cells.gridIds.push_back(id);
    }
  }
  const double width = box.isEmpty() ? 0.0 : box.sizes().maxCoeff();
  if (!box.isEmpty() && box.sizes().z() > planeTolerance * width)
  {
    throw InputError(
      "The input has no 3D cells, and its 2D cells do not lie in a plane of constant "
      "z: z runs from {:g} to {:g}. Turn a plane mesh with Transform.",
      box.min().z(), box.max().z());
  }
  for (Id point = 0; point < count; ++point)
  {
    points[count + point] = points[point] + Vec3(0, 0, width);
  }
  cells.mesh = builder.finish(std::move(points));
  return cells;
}

} // namespace kerf
