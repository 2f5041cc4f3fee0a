#include "Bridge/Ranks.h"
#include "Core/Progress.h"
#include "Testing/Unit/InputErrors.h"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMPIController.h>
#include <vtkMatrix3x3.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPartitionedDataSetCollection.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

// Runs on three ranks.
namespace kerf
{
namespace
{

constexpr double farY = 5900000.0 + 1.0 / 3;

/// The unit square from x = `left`, with a name in its field data.
vtkSmartPointer<vtkPolyData> namedSquare(double left)
{
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}})
  {
    points->InsertNextPoint(left + x, farY + y, 0);
  }
  vtkNew<vtkCellArray> cells;
  cells->InsertNextCell({0, 1, 2, 3});
  vtkNew<vtkStringArray> names;
  names->SetName("PatchNames");
  names->InsertNextValue("Düse 1\n");
  auto square = vtkSmartPointer<vtkPolyData>::New();
  square->SetPoints(points);
  square->SetPolys(cells);
  square->GetFieldData()->AddArray(names);
  return square;
}

void expectSquares(vtkDataObject* data, int count)
{
  auto* squares = vtkPolyData::SafeDownCast(data);
  ASSERT_NE(squares, nullptr);
  EXPECT_EQ(squares->GetNumberOfCells(), count);
  EXPECT_EQ(squares->GetNumberOfPoints(), 2 * count + 2);
  EXPECT_EQ(squares->GetBounds()[2], farY);
  vtkAbstractArray* names = squares->GetFieldData()->GetAbstractArray("PatchNames");
  ASSERT_NE(names, nullptr);
  EXPECT_EQ(names->GetVariantValue(0).ToString(), "Düse 1\n");
}

vtkSmartPointer<vtkDoubleArray> thirds(int first, int count)
{
  auto values = vtkSmartPointer<vtkDoubleArray>::New();
  values->SetName("thirds");
  for (int k = first; k < first + count; ++k)
  {
    values->InsertNextValue(k / 3.0);
  }
  return values;
}

void expectThirds(vtkFieldData* fields, int count)
{
  vtkDataArray* values = fields->GetArray("thirds");
  ASSERT_NE(values, nullptr);
  ASSERT_EQ(values->GetNumberOfValues(), count);
  for (int k = 0; k < count; ++k)
  {
    EXPECT_EQ(values->GetComponent(k, 0), k / 3.0);
  }
}

} // namespace

TEST(Ranks, JoinsPiecesAndCountsCopiesOnce)
{
  const vtkNew<vtkPolyData> empty;
  expectSquares(gatherToAllRanks(namedSquare(thisRank()).Get()), 3);
  expectSquares(gatherToAllRanks(namedSquare(0).Get()), 1);
  expectSquares(gatherToAllRanks(thisRank() == 0 ? namedSquare(0).Get() : empty.Get()), 1);
  expectSquares(gatherToAllRanks(thisRank() == 2 ? namedSquare(0).Get() : empty.Get()), 1);
  EXPECT_EQ(gatherToFirstRank(empty.Get()) != nullptr, thisRank() == 0);
  EXPECT_EQ(gatherToAllRanks(empty.Get())->GetNumberOfPoints(), 0);
}

TEST(Ranks, JoinsBlockByBlock)
{
  const vtkNew<vtkMultiBlockDataSet> blocks;
  blocks->SetBlock(0, thisRank() == 1 ? namedSquare(0) : nullptr);
  blocks->SetBlock(1, namedSquare(thisRank()));
  blocks->GetMetaData(1U)->Set(vtkCompositeDataSet::NAME(), "steel");
  const auto whole = gatherToAllRanks(blocks.Get());
  expectSquares(whole->GetBlock(0), 1);
  expectSquares(whole->GetBlock(1), 3);
  EXPECT_STREQ(whole->GetMetaData(1U)->Get(vtkCompositeDataSet::NAME()), "steel");

  const vtkNew<vtkPartitionedDataSetCollection> collection;
  collection->SetPartition(0, 0, namedSquare(thisRank()));
  expectSquares(gatherToAllRanks(collection.Get())->GetPartition(0, 0), 3);
}

TEST(Ranks, JoinsTablesInOrder)
{
  const vtkNew<vtkTable> table;
  table->AddColumn(thirds(2 * thisRank(), 2));
  expectThirds(gatherToAllRanks(table.Get())->GetRowData(), 6);
}

TEST(Ranks, JoinsImagesInTheirFrame)
{
  const vtkNew<vtkImageData> image;
  image->SetExtent(0, 1, 0, 1, thisRank() + 5, thisRank() + 6);
  image->SetOrigin(0, farY, 0);
  image->SetDirectionMatrix(0, 1, 0, 1, 0, 0, 0, 0, 1);
  image->GetPointData()->SetScalars(thirds(4 * thisRank(), 8));
  image->GetCellData()->AddArray(thirds(thisRank(), 1));
  const auto whole = gatherToAllRanks(image.Get());
  expectThirds(whole->GetPointData(), 16);
  expectThirds(whole->GetCellData(), 3);
  EXPECT_EQ(whole->GetExtent()[5], 8);
  EXPECT_EQ(whole->GetOrigin()[1], farY);
  EXPECT_EQ(whole->GetDirectionMatrix()->GetElement(0, 1), 1);
}

TEST(Ranks, AnErrorOnOneRankStopsAllAndIsToldByTheFirst)
{
  const auto work = []
  { agreeOnErrors([] { thisRank() == 2 ? throw InputError("bad piece") : void(); }); };
  if (thisRank() == 0)
  {
    EXPECT_THAT(work, refusesWith("bad piece"));
  }
  else
  {
    EXPECT_THROW(work(), Aborted);
  }
}

} // namespace kerf

int main(int argc, char** argv)
{
  const vtkNew<vtkMPIController> controller;
  controller->Initialize(&argc, &argv);
  vtkMultiProcessController::SetGlobalController(controller);
  testing::InitGoogleMock(&argc, argv);
  const int result = RUN_ALL_TESTS();
  controller->Finalize();
  return result;
}
