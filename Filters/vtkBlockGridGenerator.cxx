#include "vtkBlockGridGenerator.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkBlockGrid.h"
#include "Bridge/VtkGridBoundary.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkUnstructuredGrid.h>

vtkStandardNewMacro(vtkBlockGridGenerator);

vtkBlockGridGenerator::vtkBlockGridGenerator()
{
  this->SetNumberOfOutputPorts(2);
}

void vtkBlockGridGenerator::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "CellSize: " << this->CellSize << "\n";
  os << indent << "CellCounts: " << this->CellCounts[0] << ", " << this->CellCounts[1] << "\n";
  os << indent << "Splitting: " << this->Splitting << "\n";
  os << indent << "Smoothing: " << this->Smoothing << "\n";
  os << indent << "Mirror: " << this->Mirror << "\n";
  os << indent << "Sweep: " << this->Sweep << "\n";
  os << indent << "SweepCells: " << this->SweepCells << "\n";
  os << indent << "Depth: " << this->Depth << "\n";
  os << indent << "RevolveAxis: " << this->RevolveAxis << "\n";
  os << indent << "RevolveAngle: " << this->RevolveAngle << "\n";
  os << indent << "MaxCells: " << this->MaxCells << "\n";
}

void vtkBlockGridGenerator::AddRow(Table& table, const char* name, const char* value)
{
  if (name != nullptr && *name != '\0') // The panel's new rows are empty.
  {
    table.emplace_back(name, value != nullptr ? value : "");
    this->Modified();
  }
}

void vtkBlockGridGenerator::ClearRows(Table& table)
{
  table.clear();
  this->Modified();
}

void vtkBlockGridGenerator::AddPatchRename(const char* name, const char* newName)
{
  this->AddRow(this->PatchRenames, name, newName);
}

void vtkBlockGridGenerator::ClearPatchRenames()
{
  this->ClearRows(this->PatchRenames);
}

void vtkBlockGridGenerator::AddPatchType(const char* name, const char* type)
{
  this->AddRow(this->PatchTypes, name, type);
}

void vtkBlockGridGenerator::ClearPatchTypes()
{
  this->ClearRows(this->PatchTypes);
}

void vtkBlockGridGenerator::AddPatchGroup(const char* name, const char* group)
{
  this->AddRow(this->PatchGroups, name, group);
}

void vtkBlockGridGenerator::ClearPatchGroups()
{
  this->ClearRows(this->PatchGroups);
}

int vtkBlockGridGenerator::FillInputPortInformation(int, vtkInformation* information)
{
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkPointSet");
  information->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  information->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkTable");
  return 1;
}

int vtkBlockGridGenerator::FillOutputPortInformation(int port, vtkInformation* information)
{
  information->Set(vtkDataObject::DATA_TYPE_NAME(),
                   port == 0 ? "vtkMultiBlockDataSet" : "vtkUnstructuredGrid");
  return 1;
}

int vtkBlockGridGenerator::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                       vtkInformationVector* outputs)
{
  vtkMultiBlockDataSet* blocks = vtkMultiBlockDataSet::GetData(outputs, 0);
  const kerf::BlockGridOptions options{this->CellSize,
                                       static_cast<kerf::GridSmoothing>(this->Smoothing),
                                       static_cast<double>(this->MaxCells),
                                       static_cast<kerf::BlockSplitting>(this->Splitting),
                                       {this->CellCounts[0], this->CellCounts[1]}};
  const auto generate = [&](vtkDataObject* input, kerf::Progress& progress)
  {
    const auto [boundary, z] = kerf::boundaryOf(input, progress);
    kerf::BlockGrid grid = kerf::generateBlockGrid(boundary, options, progress);
    for (const int mirror : {MIRROR_X_AXIS, MIRROR_Y_AXIS})
    {
      if (this->Mirror == mirror || this->Mirror == MIRROR_BOTH_AXES)
      {
        grid = kerf::mirrored(std::move(grid), mirror - MIRROR_X_AXIS);
      }
    }
    const kerf::SweepOptions sweep{static_cast<kerf::SweepOptions::Kind>(this->Sweep),
                                   this->SweepCells,
                                   this->Depth,
                                   this->RevolveAngle,
                                   this->RevolveAxis,
                                   z};
    const kerf::SideNaming naming{this->PatchRenames, this->PatchTypes, this->PatchGroups,
                                  kerf::isAirfoilDomain(input)};
    kerf::storeBlockGrid({std::move(grid), sweep, options.maxCells}, naming, blocks,
                         vtkUnstructuredGrid::GetData(outputs, 1), progress);
  };
  kerf::guarded(this, outputs,
                [&](kerf::Progress& progress)
                {
                  const auto input = kerf::gatherToFirstRank(vtkDataObject::GetData(inputs[0]));
                  kerf::agreeOnErrors([&] { input ? generate(input, progress) : void(); });
                  const std::string count = std::to_string(blocks->GetNumberOfBlocks());
                  kerf::nameBlocks(blocks, std::stoul(kerf::fromFirstRank(count)));
                });
  return 1;
}
