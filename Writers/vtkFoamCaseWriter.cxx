#include "vtkFoamCaseWriter.h"

#include "Guard.h"
#include "NamedMesh.h"
#include "Ranks.h"
#include "Writers/Foam/FoamCase.h"

#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkUnstructuredGrid.h>

vtkStandardNewMacro(vtkFoamCaseWriter);

void vtkFoamCaseWriter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
  os << indent << "FileType: " << this->FileType << "\n";
}

int vtkFoamCaseWriter::FillInputPortInformation(int, vtkInformation* information)
{
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkUnstructuredGrid");
  return 1;
}

vtkTypeBool vtkFoamCaseWriter::ProcessRequest(vtkInformation* request,
                                              vtkInformationVector** inputs,
                                              vtkInformationVector* outputs)
{
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  if (request->Has(Pipeline::REQUEST_UPDATE_EXTENT()))
  {
    vtkInformation* input = inputs[0]->GetInformationObject(0);
    input->Set(Pipeline::UPDATE_PIECE_NUMBER(), kerf::thisRank());
    input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), kerf::rankCount());
    input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
    return 1;
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkFoamCaseWriter::WriteData()
{
  const auto format =
    this->FileType == VTK_ASCII ? kerf::FoamFormat::Ascii : kerf::FoamFormat::Binary;
  const auto write = [&](kerf::Progress& progress)
  {
    auto named = kerf::gatherNamedMesh(vtkUnstructuredGrid::SafeDownCast(this->GetInput()));
    // The other ranks wait here, so that the case is there when any of them goes on.
    kerf::agreeOnErrors(
      [&]
      {
        if (named)
        {
          const kerf::PolyMesh mesh =
            kerf::toPolyMesh(std::move(named->mesh), named->names, progress);
          kerf::writeFoamCase(this->FileName, mesh, format, progress);
        }
      });
  };
  const bool written = kerf::guarded(this, nullptr, write);
  this->SetErrorCode(written ? vtkErrorCode::NoError : vtkErrorCode::UnknownError);
}
