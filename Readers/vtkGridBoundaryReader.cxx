#include "vtkGridBoundaryReader.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkGridBoundary.h"
#include "Readers/GridFiles/BoundaryFile.h"
#include "Text/Files.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkGridBoundaryReader);

vtkGridBoundaryReader::vtkGridBoundaryReader()
{
  this->SetNumberOfInputPorts(0);
}

void vtkGridBoundaryReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}

int vtkGridBoundaryReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                              vtkInformationVector* outputs)
{
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkGridBoundaryReader::RequestData(vtkInformation*, vtkInformationVector**,
                                       vtkInformationVector* outputs)
{
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs,
                  [&](kerf::Progress&)
                  {
                    kerf::storeBoundary(
                      kerf::parseGridBoundary(kerf::readBytes(this->FileName), this->FileName), 0.0,
                      vtkPolyData::GetData(outputs));
                  });
  }
  return 1;
}
