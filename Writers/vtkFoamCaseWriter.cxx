#include "vtkFoamCaseWriter.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "GatherMesh.h"
#include "Writers/Foam/FoamCase.h"

#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkFoamCaseWriter);

void vtkFoamCaseWriter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
  os << indent << "FileType: " << this->FileType << "\n";
  os << indent << "CaseType: " << this->CaseType << "\n";
}

int vtkFoamCaseWriter::FillInputPortInformation(int, vtkInformation* information)
{
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkUnstructuredGrid");
  information->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  return 1;
}

vtkTypeBool vtkFoamCaseWriter::ProcessRequest(vtkInformation* request,
                                              vtkInformationVector** inputs,
                                              vtkInformationVector* outputs)
{
  return kerf::requestOwnPiece(request, inputs[0]) ||
         this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkFoamCaseWriter::WriteData()
{
  const auto format =
    this->FileType == VTK_ASCII ? kerf::FoamFormat::Ascii : kerf::FoamFormat::Binary;
  const auto write = [&](kerf::Progress& progress)
  {
    if (this->CaseType == 1)
    {
      return kerf::writeNamedParts(this->GetInput(), progress,
                                   [&](kerf::NamedMesh part, kerf::Team& team)
                                   {
                                     kerf::writeFoamCasePart(
                                       this->FileName, kerf::toPolyMesh(std::move(part), progress),
                                       format, team, progress);
                                   });
    }
    kerf::writeNamedMesh(this->GetInput(), kerf::PlaneMeshes::Refused, progress,
                         [&](kerf::GatheredMesh whole)
                         {
                           const kerf::PolyMesh mesh =
                             kerf::toPolyMesh(std::move(whole.mesh), progress);
                           kerf::writeFoamCase(this->FileName, mesh, format, progress);
                         });
  };
  const bool written = kerf::guarded(this, nullptr, write);
  this->SetErrorCode(written ? vtkErrorCode::NoError : vtkErrorCode::UnknownError);
}
