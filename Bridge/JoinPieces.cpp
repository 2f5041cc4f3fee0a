#include "Bridge/JoinPieces.h"

#include "Core/Error.h"

#include <vtkAppendFilter.h>
#include <vtkAppendPolyData.h>
#include <vtkCellData.h>
#include <vtkCleanPolyData.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPartitionedDataSetCollection.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkTable.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <array>
#include <functional>

namespace kerf
{
namespace
{

bool hasElements(vtkDataObject* data)
{
  return data != nullptr && (data->GetNumberOfElements(vtkDataObject::POINT) > 0 ||
                             data->GetNumberOfElements(vtkDataObject::ROW) > 0);
}

template <typename Data>
vtkSmartPointer<vtkDataObject> withoutGhosts(vtkDataObject* piece)
{
  auto* data = Data::SafeDownCast(piece);
  if (data == nullptr || data->GetCellGhostArray() == nullptr)
  {
    return piece;
  }
  auto copy = vtkSmartPointer<Data>::New();
  copy->DeepCopy(data);
  copy->RemoveGhostCells();
  return copy;
}

vtkSmartPointer<vtkDataObject> joinPolyData(const Pieces& pieces)
{
  vtkNew<vtkAppendPolyData> append;
  for (const auto& piece : pieces)
  {
    append->AddInputDataObject(withoutGhosts<vtkPolyData>(piece));
  }
  append->Update();
  if (append->GetOutput()->GetNumberOfCells() == 0)
  {
    return append->GetOutput(); // Welding would drop points that no cell uses.
  }
  vtkNew<vtkCleanPolyData> weld;
  weld->SetInputConnection(append->GetOutputPort());
  weld->ConvertLinesToPointsOff();
  weld->ConvertPolysToLinesOff();
  weld->ConvertStripsToPolysOff();
  weld->Update();
  return weld->GetOutput();
}

vtkSmartPointer<vtkDataObject> joinAsGrid(const Pieces& pieces)
{
  vtkNew<vtkAppendFilter> append;
  append->MergePointsOn();
  for (const auto& piece : pieces)
  {
    append->AddInputDataObject(withoutGhosts<vtkUnstructuredGrid>(piece));
  }
  append->Update();
  return append->GetOutput();
}

vtkSmartPointer<vtkDataObject> joinTables(const Pieces& pieces)
{
  auto whole = vtkSmartPointer<vtkTable>::New();
  whole->DeepCopy(pieces.front());
  for (std::size_t index = 1; index < pieces.size(); ++index)
  {
    for (vtkIdType column = 0; column < whole->GetNumberOfColumns(); ++column)
    {
      vtkAbstractArray* to = whole->GetColumn(column);
      vtkAbstractArray* from =
        vtkTable::SafeDownCast(pieces[index])->GetColumnByName(to->GetName());
      if (from == nullptr)
      {
        throw InputError("The ranks' tables have different columns.");
      }
      to->InsertTuples(to->GetNumberOfTuples(), from->GetNumberOfTuples(), 0, from);
    }
  }
  return whole;
}

/// Copies the values of each point or cell of an image's piece to their place in the whole.
void pasteImagePiece(vtkImageData* piece, vtkImageData* whole, int association)
{
  const bool cells = association == vtkDataObject::CELL;
  vtkDataSetAttributes* from = piece->GetAttributes(association);
  vtkDataSetAttributes* to = whole->GetAttributes(association);
  if (to->GetNumberOfArrays() == 0)
  {
    to->CopyAllOn();
    to->CopyAllocate(from, whole->GetNumberOfElements(association));
    to->SetNumberOfTuples(whole->GetNumberOfElements(association));
  }
  const auto extentOf = [cells](vtkImageData* image)
  {
    std::array<int, 6> extent{};
    image->GetExtent(extent.data());
    for (int high = 1; cells && high < 6; high += 2)
    {
      extent[high] = std::max(extent[high] - 1, extent[high - 1]);
    }
    return extent;
  };
  to->CopyStructuredData(from, extentOf(piece).data(), extentOf(whole).data());
}

vtkSmartPointer<vtkDataObject> joinImages(const Pieces& pieces)
{
  auto whole = vtkSmartPointer<vtkImageData>::New();
  whole->CopyStructure(vtkImageData::SafeDownCast(pieces.front()));
  std::array<int, 6> extent{};
  whole->GetExtent(extent.data());
  for (const auto& piece : pieces)
  {
    const int* own = vtkImageData::SafeDownCast(piece)->GetExtent();
    for (int k = 0; k < 6; ++k)
    {
      extent[k] = k % 2 == 0 ? std::min(extent[k], own[k]) : std::max(extent[k], own[k]);
    }
  }
  whole->SetExtent(extent.data());
  for (const int association : {vtkDataObject::POINT, vtkDataObject::CELL})
  {
    for (const auto& piece : pieces)
    {
      pasteImagePiece(vtkImageData::SafeDownCast(piece), whole, association);
    }
    whole->GetAttributes(association)->RemoveArray(vtkDataSetAttributes::GhostArrayName());
  }
  return whole;
}

vtkSmartPointer<vtkDataObject> joinPartitions(const Pieces& pieces)
{
  Pieces partitions;
  for (const auto& piece : pieces)
  {
    auto* set = vtkPartitionedDataSet::SafeDownCast(piece);
    for (unsigned index = 0; index < set->GetNumberOfPartitions(); ++index)
    {
      partitions.emplace_back(set->GetPartitionAsDataObject(index));
    }
  }
  auto whole = vtk::TakeSmartPointer(pieces.front()->NewInstance());
  vtkPartitionedDataSet::SafeDownCast(whole)->SetPartition(0, joinPieces(partitions));
  return whole;
}

/// Joins block by block. The three members are how `Tree` counts, gets and sets its blocks.
template <typename Tree, typename Block>
vtkSmartPointer<vtkDataObject> joinBlocks(const Pieces& pieces, auto count, auto get, auto set)
{
  auto whole = vtkSmartPointer<Tree>::New();
  whole->CopyStructure(Tree::SafeDownCast(pieces.front()));
  for (unsigned index = 0; index < std::invoke(count, *whole); ++index)
  {
    Pieces blocks;
    for (const auto& piece : pieces)
    {
      blocks.emplace_back(std::invoke(get, Tree::SafeDownCast(piece), index));
    }
    std::invoke(set, *whole, index, Block::SafeDownCast(joinPieces(blocks)));
  }
  return whole;
}

vtkSmartPointer<vtkDataObject> joinByKind(const Pieces& pieces)
{
  using Blocks = vtkMultiBlockDataSet;
  using Collection = vtkPartitionedDataSetCollection;
  const auto are = [&](const char* kind)
  { return std::ranges::all_of(pieces, [&](const auto& piece) { return piece->IsA(kind); }); };
  if (are("vtkMultiBlockDataSet"))
  {
    return joinBlocks<Blocks, vtkDataObject>(pieces, &Blocks::GetNumberOfBlocks, &Blocks::GetBlock,
                                             &Blocks::SetBlock);
  }
  if (are("vtkPartitionedDataSetCollection"))
  {
    return joinBlocks<Collection, vtkPartitionedDataSet>(
      pieces, &Collection::GetNumberOfPartitionedDataSets, &Collection::GetPartitionedDataSet,
      &Collection::SetPartitionedDataSet);
  }
  const auto join = are("vtkPartitionedDataSet") ? joinPartitions
                    : are("vtkPolyData")         ? joinPolyData
                    : are("vtkImageData")        ? joinImages
                    : are("vtkTable")            ? joinTables
                    : are("vtkDataSet")          ? joinAsGrid
                                                 : nullptr;
  if (join == nullptr)
  {
    throw InputError("The pieces of a {} cannot be joined.", pieces.front()->GetClassName());
  }
  return join(pieces);
}

} // namespace

bool hasContent(vtkDataObject* data)
{
  return hasElements(data) ||
         (data != nullptr && data->GetFieldData() && data->GetFieldData()->GetNumberOfArrays() > 0);
}

vtkSmartPointer<vtkDataObject> joinPieces(Pieces pieces)
{
  std::erase(pieces, nullptr);

  if (std::ranges::none_of(pieces, hasElements))
  {
    return pieces.empty() ? nullptr : pieces.front();
  }
  std::erase_if(pieces, std::not_fn(hasElements));
  if (pieces.size() == 1)
  {
    return pieces.front();
  }
  vtkSmartPointer<vtkDataObject> whole = joinByKind(pieces);
  whole->GetFieldData()->ShallowCopy(pieces.front()->GetFieldData());
  return whole;
}

} // namespace kerf
