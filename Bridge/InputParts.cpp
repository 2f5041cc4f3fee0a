#include "Bridge/InputParts.h"

#include "Bridge/JoinPieces.h"
#include "Bridge/Ranks.h"
#include "Bridge/SomeCells.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkTriangles.h"
#include "Core/Error.h"

#include <vtkCellData.h>
#include <vtkCellDataToPointData.h>
#include <vtkDataObjectTree.h>
#include <vtkDataObjectTreeRange.h>
#include <vtkDataSetSurfaceFilter.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPointData.h>
#include <vtkStructuredGrid.h>

namespace kerf
{
namespace
{

void addInputParts(vtkDataObject* data, const std::string& name, std::vector<InputPart>& parts)
{
  if (auto* set = vtkPartitionedDataSet::SafeDownCast(data))
  {
    Pieces pieces;
    for (unsigned index = 0; index < set->GetNumberOfPartitions(); ++index)
    {
      pieces.emplace_back(set->GetPartitionAsDataObject(index));
    }
    addInputParts(joinPieces(pieces), name, parts);
  }
  else if (auto* tree = vtkDataObjectTree::SafeDownCast(data))
  {
    for (auto node : vtk::Range(tree, vtk::DataObjectTreeOptions::SkipEmptyNodes))
    {
      const char* own =
        node.HasMetaData() ? node.GetMetaData()->Get(vtkCompositeDataSet::NAME()) : nullptr;
      addInputParts(node, own != nullptr ? own : name, parts);
    }
  }
  else if (auto* leaf = vtkDataSet::SafeDownCast(data))
  {
    const std::vector<InputPart> solids = partsOfSolids(leaf);
    parts.insert(parts.end(), solids.begin(), solids.end());
    if (solids.empty())
    {
      parts.push_back({name, leaf});
    }
  }
  else if (data != nullptr)
  {
    throw InputError("A {} cannot be meshed. Give scenes, surfaces or an image.",
                     data->GetClassName());
  }
}

vtkSmartPointer<vtkPolyData> skinOf(vtkDataSet* data)
{
  if (auto* polygons = vtkPolyData::SafeDownCast(data))
  {
    return polygons;
  }
  vtkNew<vtkDataSetSurfaceFilter> skin;
  skin->SetInputData(data);
  skin->Update();
  return skin->GetOutput();
}

vtkSmartPointer<vtkDataSet> raisedByScalars(vtkImageData* image)
{
  vtkNew<vtkCellDataToPointData> atPoints;
  atPoints->SetInputData(image);
  atPoints->Update();
  vtkDataArray* heights = atPoints->GetOutput()->GetPointData()->GetScalars();
  if (image->GetDimensions()[2] != 1 || heights == nullptr)
  {
    throw InputError("An image is a horizon only if it is flat in z and has scalars as heights. To "
                     "mesh the materials in it, set SurfaceRole to Solids.");
  }
  Buffer<Vec3> points(image->GetNumberOfPoints());
  for (vtkIdType point = 0; point < image->GetNumberOfPoints(); ++point)
  {
    image->GetPoint(point, points[point].data());
    points[point].z() = heights->GetComponent(point, 0);
  }
  auto grid = vtkSmartPointer<vtkStructuredGrid>::New();
  grid->SetExtent(image->GetExtent());
  grid->SetPoints(toVtkPoints(std::move(points)));
  grid->GetPointData()->ShallowCopy(image->GetPointData());
  grid->GetCellData()->ShallowCopy(image->GetCellData());
  return grid;
}

} // namespace

std::vector<InputPart> gatherParts(const std::vector<vtkDataObject*>& inputs)
{
  std::vector<InputPart> parts;
  for (vtkDataObject* input : inputs)
  {
    const vtkSmartPointer<vtkDataObject> whole = gatherToFirstRank(input);
    agreeOnErrors([&] { addInputParts(whole, {}, parts); });
  }
  parts.resize(std::stoul(fromFirstRank(std::to_string(parts.size()))));
  for (InputPart& part : parts)
  {
    part.name = fromFirstRank(part.name);
    part.data = gatherToAllRanks(part.data.Get());
  }
  return parts;
}

namespace
{

InputSurface unnamedSurfaceOf(vtkDataSet* data)
{
  InputSurface surface = {skinOf(data), {}, {}};
  const auto mesh = trianglesOf(surface.data, surface.cells);
  surface.soup.points.assign(mesh.points.begin(), mesh.points.end());
  surface.soup.triangles.assign(mesh.triangles.begin(), mesh.triangles.end());
  return surface;
}

void addLine(InputSurface& surface, vtkIdType cell, vtkIdType from, vtkIdType to)
{
  if (std::min(from, to) < 0 || std::max(from, to) >= std::ssize(surface.soup.points))
  {
    throw InputError("Cell {} of an input uses a point that does not exist.", cell);
  }
  surface.soup.triangles.push_back({static_cast<std::int32_t>(from), static_cast<std::int32_t>(to),
                                    static_cast<std::int32_t>(to)});
  surface.cells.push_back(cell);
}

/// Adds the vertices and the lines, each piece as a triangle that repeats a corner.
void addVerticesAndLines(InputSurface& surface)
{
  vtkNew<vtkIdList> ids;
  vtkIdType number = 0;
  for (vtkCellArray* cells : {surface.data->GetVerts(), surface.data->GetLines()})
  {
    for (vtkIdType cell = 0; cell < cells->GetNumberOfCells(); ++cell, ++number)
    {
      cells->GetCellAtId(cell, ids);
      for (vtkIdType k = 0; k < ids->GetNumberOfIds(); ++k)
      {
        addLine(surface, number, ids->GetId(cells == surface.data->GetLines() && k > 0 ? k - 1 : k),
                ids->GetId(k));
      }
    }
  }
}

InputSurface withPatches(InputSurface surface, vtkDataSet* data, const std::string& name)
{
  TriangleSoup& soup = surface.soup;
  soup.patches.resize(soup.triangles.size());
  soup.patchNames = fieldStrings(data, "PatchNames");
  vtkDataArray* patches = surface.data->GetCellData()->GetArray("Patch");
  if (patches == nullptr || soup.patchNames.empty())
  {
    soup.patchNames = {name};
    return surface;
  }
  for (std::size_t k = 0; k < surface.cells.size(); ++k)
  {
    const double patch = patches->GetComponent(surface.cells[k], 0);
    if (!(patch >= 0 && patch < static_cast<double>(soup.patchNames.size())))
    {
      throw InputError("Cell {} of {} has Patch {:g}, but there are {} PatchNames.",
                       surface.cells[k], name, patch, soup.patchNames.size());
    }
    soup.patches[k] = static_cast<std::int32_t>(patch);
  }
  return surface;
}

} // namespace

InputSurface inputSurfaceOf(vtkDataSet* data, const std::string& name)
{
  return withPatches(unnamedSurfaceOf(data), data, name);
}

InputSurface inputOutlineOf(vtkDataSet* data, const std::string& name)
{
  InputSurface outline = unnamedSurfaceOf(data);
  if (outline.cells.empty()) // Beside polygons, lines only repeat their rims.
  {
    addVerticesAndLines(outline);
  }
  return withPatches(std::move(outline), data, name);
}

InputSurface inputHorizonOf(vtkDataSet* data, const std::string& name)
{
  auto* image = vtkImageData::SafeDownCast(data);
  InputSurface horizon = inputSurfaceOf(image ? raisedByScalars(image).Get() : data, name);
  TriangleSoup& soup = horizon.soup;
  std::size_t kept = 0;
  for (std::size_t k = 0; k < soup.triangles.size(); ++k)
  {
    const auto [a, b, c] = soup.triangles[kept] = soup.triangles[k];
    soup.patches[kept] = soup.patches[k];
    horizon.cells[kept] = horizon.cells[k];
    kept += (soup.points[a] + soup.points[b] + soup.points[c]).allFinite() ? 1 : 0;
  }
  soup.triangles.resize(kept);
  soup.patches.resize(kept);
  horizon.cells.resize(kept);
  return horizon;
}

TriangleSoup simplicesOf(vtkDataSet* data)
{
  InputSurface surface = unnamedSurfaceOf(data);
  TriangleSoup& soup = surface.soup;
  addVerticesAndLines(surface);
  if (data->GetNumberOfCells() == 0)
  {
    soup.points.resize(data->GetNumberOfPoints());
    for (vtkIdType point = 0; point < data->GetNumberOfPoints(); ++point)
    {
      data->GetPoint(point, soup.points[point].data());
      addLine(surface, point, point, point);
    }
  }
  soup.patches.resize(soup.triangles.size());
  return std::move(soup);
}

} // namespace kerf
