#include "vtkHorizonReader.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkSoup.h"
#include "Readers/Horizon/Horizon.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkHorizonReader);

void vtkHorizonReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Horizon: " << this->Horizon << "\n";
  os << indent << "HorizonColumn: " << this->HorizonColumn << "\n";
  os << indent << "Columns: " << this->XColumn << ", " << this->YColumn << ", " << this->ZColumn
     << "\n";
}

int vtkHorizonReader::RequestData(vtkInformation*, vtkInformationVector**,
                                  vtkInformationVector* outputs)
{
  const kerf::HorizonOptions options{
    this->Horizon, this->HorizonColumn, {this->XColumn, this->YColumn, this->ZColumn}};
  const auto read = [&](kerf::Progress& progress)
  {
    kerf::storeSoup(kerf::readHorizon(this->GetFileName(), options, progress),
                    vtkPolyData::GetData(outputs));
  };
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs, read);
  }
  return 1;
}
