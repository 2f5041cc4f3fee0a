#include "vtkSurfaceFileReader.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/SomeCells.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkSoup.h"
#include "Readers/Claims.h"
#include "Readers/Formats/Surface.h"
#include "Readers/Step/Step.h"
#include "Text/Files.h"

#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

namespace
{

void storeStepModel(const kerf::StepModel& model, vtkPolyData* output)
{
  kerf::storeSoup(model.soup, output);
  output->GetCellData()->AddArray(
    kerf::toVtkArray(kerf::solidArrayName, kerf::Buffer<std::int32_t>(model.solids)));
  output->GetFieldData()->AddArray(kerf::toVtkStrings(kerf::solidNamesName, model.solidNames));
  output->GetFieldData()->AddArray(kerf::toVtkStrings("LengthUnit", {model.unit}));
}

} // namespace

vtkStandardNewMacro(vtkSurfaceFileReader);

vtkSurfaceFileReader::vtkSurfaceFileReader()
{
  this->SetNumberOfInputPorts(0);
}

void vtkSurfaceFileReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
  os << indent << "LengthUnit: " << this->LengthUnit << "\n";
  os << indent << "Tolerance: " << this->Tolerance << "\n";
  os << indent << "AngleTolerance: " << this->AngleTolerance << "\n";
}

int vtkSurfaceFileReader::CanReadFile(const char* path)
{
  return kerf::claimsFile(path, {".stl", ".obj"},
                          [&](kerf::Progress& progress) {
                            return kerf::isLargeFile(path) ||
                                   !kerf::readSurface(path, progress).triangles.empty();
                          });
}

int vtkSurfaceFileReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                             vtkInformationVector* outputs)
{
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkSurfaceFileReader::RequestData(vtkInformation*, vtkInformationVector**,
                                      vtkInformationVector* outputs)
{
  const kerf::StepOptions options = {static_cast<kerf::LengthUnit>(this->LengthUnit),
                                     this->Tolerance, this->AngleTolerance};
  const auto read = [&](kerf::Progress& progress)
  {
    vtkPolyData* output = vtkPolyData::GetData(outputs);
    std::string bytes = kerf::readBytes(this->FileName);
    if (kerf::isStep(bytes) || kerf::hasExtension(this->FileName, {".step", ".stp"}))
    {
      storeStepModel(kerf::parseStep(std::move(bytes), this->FileName, options, progress), output);
    }
    else
    {
      kerf::storeSoup(kerf::parseSurface(std::move(bytes), this->FileName, progress), output);
    }
    output->GetFieldData()->AddArray(
      kerf::toVtkStrings(kerf::fileStemName, {kerf::baseName(this->FileName)}));
  };
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs, read);
  }
  return 1;
}
