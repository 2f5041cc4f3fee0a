#include "vtkBlockGridWriter.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Core/Error.h"
#include "StructuredCgns.h"
#include "Writers/Plot3d/Plot3d.h"

#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPoints.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>

#include <deque>

vtkStandardNewMacro(vtkBlockGridWriter);

namespace
{

/// The blocks of a data object that have points.
struct StructuredInput
{
  std::vector<vtkStructuredGrid*> grids;
  std::vector<kerf::StructuredBlock> blocks;
  std::deque<vtkNew<vtkDoubleArray>> coordinates; ///< What `blocks` views.
};

StructuredInput structuredInputOf(vtkDataObject* data)
{
  StructuredInput input;
  auto& [grids, blocks, coordinates] = input;
  for (vtkDataSet* leaf : vtkCompositeDataSet::GetDataSets(data))
  {
    auto* grid = vtkStructuredGrid::SafeDownCast(leaf);
    if (leaf->GetNumberOfPoints() == 0)
    {
      continue;
    }
    if (grid == nullptr)
    {
      throw kerf::InputError(
        "This writer needs structured grids, but block {} is a {}. Save the first "
        "output of Block Grid Generator.",
        blocks.size() + 1, leaf->GetClassName());
    }
    grids.push_back(grid);
    vtkDoubleArray* points = coordinates.emplace_back();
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
  return input;
}

} // namespace

void vtkBlockGridWriter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
  os << indent << "FileType: " << this->FileType << "\n";
}

int vtkBlockGridWriter::FillInputPortInformation(int, vtkInformation* information)
{
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  information->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkStructuredGrid");
  return 1;
}

vtkTypeBool vtkBlockGridWriter::ProcessRequest(vtkInformation* request,
                                               vtkInformationVector** inputs,
                                               vtkInformationVector* outputs)
{
  if (kerf::requestOwnPiece(request, inputs[0]))
  {
    return 1;
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkBlockGridWriter::WriteData()
{
  const auto writeWhole = [&](vtkDataObject* whole, kerf::Progress& progress)
  {
    const StructuredInput input = structuredInputOf(whole);
    if (this->FileType == CGNS_ZONES)
    {
      kerf::writeCgns(this->FileName, input.blocks, input.grids, progress);
      return;
    }
    using Format = kerf::Plot3dFormat;
    kerf::writePlot3d(this->FileName, input.blocks,
                      this->FileType == PLOT3D_ASCII ? Format::Ascii : Format::Binary, progress);
  };
  const auto write = [&](kerf::Progress& progress)
  {
    const auto whole = kerf::gatherToFirstRank(this->GetInput());
    kerf::agreeOnErrors([&] { whole ? writeWhole(whole, progress) : void(); });
  };
  const bool written = kerf::guarded(this, nullptr, write);
  this->SetErrorCode(written ? vtkErrorCode::NoError : vtkErrorCode::UnknownError);
}
