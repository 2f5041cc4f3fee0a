#include "vtkPlot3dGridWriter.h"

#include "Core/Error.h"
#include "Guard.h"
#include "Ranks.h"
#include "Writers/Plot3d/Plot3d.h"

#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPoints.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>

#include <deque>

vtkStandardNewMacro(vtkPlot3dGridWriter);

namespace
{

/// Views of the blocks of `data`, whose coordinates `storage` keeps alive as doubles.
std::vector<kerf::StructuredBlock> structuredBlocksOf(vtkDataObject* data,
                                                      std::deque<vtkNew<vtkDoubleArray>>& storage)
{
  std::vector<kerf::StructuredBlock> blocks;
  for (vtkDataSet* leaf : vtkCompositeDataSet::GetDataSets(data))
  {
    auto* grid = vtkStructuredGrid::SafeDownCast(leaf);
    if (leaf->GetNumberOfPoints() == 0)
    {
      continue;
    }
    if (grid == nullptr)
    {
      throw kerf::InputError("Plot3D holds structured grids, but block {} is a {}. Save the first "
                             "output of Block Grid Generator.",
                             blocks.size() + 1, leaf->GetClassName());
    }
    vtkDoubleArray* points = storage.emplace_back();
    points->ShallowCopy(grid->GetPoints()->GetData());
    kerf::StructuredBlock& block = blocks.emplace_back();
    grid->GetDimensions(block.size.data());
    block.points = {reinterpret_cast<const kerf::Vec3*>(points->GetPointer(0)),
                    static_cast<std::size_t>(grid->GetNumberOfPoints())};
    auto* walls = vtkUnsignedCharArray::SafeDownCast(grid->GetCellData()->GetArray("WallSides"));
    if (walls != nullptr && walls->GetNumberOfValues() == grid->GetNumberOfCells())
    {
      block.wallSides = {walls->GetPointer(0),
                         static_cast<std::size_t>(walls->GetNumberOfValues())};
    }
  }
  return blocks;
}

} // namespace

void vtkPlot3dGridWriter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
  os << indent << "FileType: " << this->FileType << "\n";
}

int vtkPlot3dGridWriter::FillInputPortInformation(int, vtkInformation* information)
{
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  information->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkStructuredGrid");
  return 1;
}

vtkTypeBool vtkPlot3dGridWriter::ProcessRequest(vtkInformation* request,
                                                vtkInformationVector** inputs,
                                                vtkInformationVector* outputs)
{
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  if (request->Has(Pipeline::REQUEST_UPDATE_EXTENT()))
  {
    inputs[0]->GetInformationObject(0)->Set(Pipeline::UPDATE_PIECE_NUMBER(), kerf::thisRank());
    inputs[0]->GetInformationObject(0)->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), kerf::rankCount());
    return 1;
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkPlot3dGridWriter::WriteData()
{
  const auto format =
    this->FileType == VTK_ASCII ? kerf::Plot3dFormat::Ascii : kerf::Plot3dFormat::Binary;
  const auto write = [&](kerf::Progress& progress)
  {
    const auto whole = kerf::gatherToFirstRank(this->GetInput());
    kerf::agreeOnErrors(
      [&]
      {
        if (std::deque<vtkNew<vtkDoubleArray>> storage; whole)
        {
          kerf::writePlot3d(this->FileName, structuredBlocksOf(whole, storage), format, progress);
        }
      });
  };
  const bool written = kerf::guarded(this, nullptr, write);
  this->SetErrorCode(written ? vtkErrorCode::NoError : vtkErrorCode::UnknownError);
}
