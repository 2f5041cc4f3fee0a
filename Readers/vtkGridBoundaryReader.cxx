#include "vtkGridBoundaryReader.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkGridBoundary.h"
#include "Readers/GridFiles/BoundaryFile.h"
#include "Text/Files.h"

#include <vtkFieldData.h>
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
  os << indent << "Columns: " << this->XColumn << ", " << this->YColumn << ", " << this->IColumn
     << ", " << this->JColumn << "\n";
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
  const auto read = [&](kerf::Progress& progress)
  {
    const kerf::BoundaryFile file = kerf::parseGridBoundary(
      kerf::readBytes(this->FileName), this->FileName,
      {this->XColumn, this->YColumn, this->IColumn, this->JColumn}, progress);
    vtkPolyData* output = vtkPolyData::GetData(outputs);
    kerf::storeBoundary(file, 0.0, output);
    output->GetFieldData()->AddArray(kerf::toVtkStrings("Columns", file.columns));
  };
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs, read);
  }
  return 1;
}
