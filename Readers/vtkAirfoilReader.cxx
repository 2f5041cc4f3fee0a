#include "vtkAirfoilReader.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkGridBoundary.h"
#include "Readers/GridFiles/AirfoilFile.h"
#include "Text/Files.h"

#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkAirfoilReader);

vtkAirfoilReader::vtkAirfoilReader()
{
  this->SetNumberOfInputPorts(0);
}

void vtkAirfoilReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}

int vtkAirfoilReader::CanReadFile(const char* path)
{
  return path != nullptr && kerf::holdsAirfoil(path);
}

int vtkAirfoilReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                         vtkInformationVector* outputs)
{
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkAirfoilReader::RequestData(vtkInformation*, vtkInformationVector**,
                                  vtkInformationVector* outputs)
{
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs,
                  [&](kerf::Progress& progress)
                  {
                    const kerf::AirfoilFile file =
                      kerf::parseAirfoil(kerf::readBytes(this->FileName), this->FileName);
                    for (const std::string& warning : file.warnings)
                    {
                      progress.warn(warning);
                    }
                    vtkPolyData* output = vtkPolyData::GetData(outputs);
                    kerf::storeBoundary(kerf::plainBoundary(file.outline), 0.0, output);
                    output->GetFieldData()->AddArray(kerf::toVtkStrings("Title", {file.title}));
                  });
  }
  return 1;
}
