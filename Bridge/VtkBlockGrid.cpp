#include "Bridge/VtkBlockGrid.h"

#include "BlockGrid/InParallel.h"
#include "BlockGrid/Welding.h"
#include "Bridge/CellTags.h"
#include "Bridge/VtkArrays.h"

#include <fmt/core.h>
#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{
namespace
{

constexpr const char* domainKindName = "GridDomain";
constexpr const char* airfoilKind = "airfoil";

template <typename Value>
Buffer<Value> forEachLayer(const std::vector<Value>& plane, int layers)
{
  Buffer<Value> values(plane.size() * layers);
  for (int layer = 0; layer < layers; ++layer)
  {
    std::ranges::copy(plane, values.begin() + layer * plane.size());
  }
  return values;
}

vtkSmartPointer<vtkStructuredGrid> toStructuredGrid(const SweptGrid& grid, int number,
                                                    const BlockCells& cells)
{
  const GridBlock& block = grid.plane().blocks[number];
  const int nodes = static_cast<int>(block.nodes.size());
  Buffer<Vec3> points(block.nodes.size() * (grid.layers() + 1));
  for (int layer = 0; layer <= grid.layers(); ++layer)
  {
    inParallel(nodes, 8192,
               [&](int k) { points[Id(layer) * nodes + k] = grid.point(block.nodes[k], layer); });
  }
  auto result = vtkSmartPointer<vtkStructuredGrid>::New();
  result->SetDimensions(block.cells[0] + 1, block.cells[1] + 1, grid.layers() + 1);
  result->SetPoints(toVtkPoints(std::move(points)));
  const int layers = std::max(grid.layers(), 1);
  vtkCellData* arrays = result->GetCellData();
  arrays->AddArray(toVtkArray("Block", Buffer<int>(result->GetNumberOfCells(), number)));
  arrays->AddArray(toVtkArray("ScaledJacobian", forEachLayer(cells.scaledJacobians, layers)));
  arrays->AddArray(toVtkArray("WallSides", forEachLayer(cells.wallSides, layers)));
  return result;
}

void storePatches(const SidePatches& patches, vtkDataObject* output)
{
  std::vector<std::string> types(patches.types.size());
  std::ranges::transform(patches.types, types.begin(), [](PatchType type) { return nameOf(type); });
  vtkFieldData* fields = output->GetFieldData();
  fields->AddArray(toVtkStrings("PatchNames", patches.names));
  fields->AddArray(toVtkStrings("PatchTypes", types));
  fields->AddArray(toVtkStrings("PatchGroups", patches.groups));
  fields->AddArray(toVtkArray("PatchPartners", Buffer<int>(patches.partners)));
}

void storeWelded(WeldedGrid mesh, const SidePatches& patches, vtkUnstructuredGrid* output)
{
  const auto types = toVtkArray("Types", std::move(mesh.types));
  output->SetPoints(toVtkPoints(std::move(mesh.points)));
  output->SetCells(vtkUnsignedCharArray::SafeDownCast(types),
                   toVtkCells(std::move(mesh.offsets), std::move(mesh.connectivity)));
  output->GetCellData()->AddArray(toVtkArray("Block", std::move(mesh.blocks)));
  output->GetCellData()->AddArray(toVtkArray("ScaledJacobian", std::move(mesh.scaledJacobians)));
  Buffer<Id> faces(mesh.boundaryFaces);
  for (std::size_t side = 2; side < faces.size(); side += 3)
  {
    faces[side] = patches.patchOfSide[faces[side]];
  }
  output->GetFieldData()->RemoveArray(interfaceFacesName); // The pipeline hands on the input's.
  output->GetFieldData()->AddArray(toVtkArray(boundaryFacesName, std::move(faces), 3));
  storePatches(patches, output);
  tagNamedCells(output);
}

} // namespace

void nameBlocks(vtkMultiBlockDataSet* blocks, unsigned count)
{
  blocks->SetNumberOfBlocks(count);
  for (unsigned block = 0; block < count; ++block)
  {
    blocks->GetMetaData(block)->Set(vtkCompositeDataSet::NAME(), fmt::format("Block{}", block));
  }
}

void markAirfoilDomain(vtkDataObject* boundary)
{
  boundary->GetFieldData()->AddArray(toVtkStrings(domainKindName, {airfoilKind}));
}

bool isAirfoilDomain(vtkDataObject* boundary)
{
  const std::vector<vtkDataSet*> parts = vtkCompositeDataSet::GetDataSets(boundary);
  return parts.size() == 1 &&
         fieldStrings(parts[0], domainKindName) == std::vector<std::string>{airfoilKind};
}

void storeBlockGrid(const SweptGrid& grid, const SideNaming& naming, vtkMultiBlockDataSet* blocks,
                    vtkUnstructuredGrid* welded, Progress& progress)
{
  const std::vector<BlockCells> cells = describeCells(grid.plane());
  WeldedGrid mesh = weldBlocks(grid, cells, progress);
  const SidePatches patches = nameSides(naming, grid.isOneCellThick(), mesh.hasBaffle);
  for (int block = 0; block < std::ssize(cells); ++block)
  {
    progress.check();
    const auto structured = toStructuredGrid(grid, block, cells[block]);
    storePatches(patches, structured);
    structured->GetFieldData()->AddArray(
      toVtkArray("SidePatches", Buffer<int>(patches.patchOfSide)));
    blocks->SetBlock(block, structured);
  }
  storeWelded(std::move(mesh), patches, welded);
}

} // namespace kerf
