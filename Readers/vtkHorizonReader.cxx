#include "vtkHorizonReader.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkSoup.h"
#include "Readers/Claims.h"
#include "Readers/Horizon/Horizon.h"

#include <vtkFieldData.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkHorizonReader);

void vtkHorizonReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Horizon: " << this->Horizon << "\n";
  os << indent << "HorizonColumn: " << this->HorizonColumn << "\n";
  os << indent << "Columns: " << this->XColumn << ", " << this->YColumn << ", " << this->ZColumn
     << "\n";
  os << indent << "NoData: " << this->NoData << "\n";
}

int vtkHorizonReader::CanReadFile(const char* path)
{
  return kerf::claimsFile(path, {".dat", ".xyz", ".tif", ".tiff", ".asc", ".grd", ".dem"},
                          [&](kerf::Progress&) { return kerf::holdsHorizon(path); });
}

int vtkHorizonReader::RequestData(vtkInformation*, vtkInformationVector**,
                                  vtkInformationVector* outputs)
{
  const kerf::HorizonOptions options{this->Horizon,
                                     this->HorizonColumn,
                                     {this->XColumn, this->YColumn, this->ZColumn},
                                     this->NoData};
  const auto read = [&](kerf::Progress& progress)
  {
    const kerf::Horizon horizon = kerf::readHorizon(this->GetFileName(), options, progress);
    vtkPolyData* output = vtkPolyData::GetData(outputs);
    kerf::storeSoup(horizon, output);
    if (!horizon.columns.empty())
    {
      output->GetFieldData()->AddArray(kerf::toVtkStrings("Columns", horizon.columns));
    }
  };
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs, read);
  }
  return 1;
}
