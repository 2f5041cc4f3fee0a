#include "vtkPolygonFileReader.h"

#include "Bridge/Guard.h"
#include "Bridge/PolygonAttributes.h"
#include "Bridge/PolygonOutput.h"
#include "Bridge/Ranks.h"
#include "Readers/Claims.h"
#include "Readers/Gis/PolygonFile.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkPolygonFileReader);

vtkPolygonFileReader::vtkPolygonFileReader()
{
  this->SetNumberOfInputPorts(0);
}

void vtkPolygonFileReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n"
     << indent << "OutputAs: " << this->OutputAs << "\n"
     << indent << "HoleLayers: " << this->HoleLayers << "\n";
}

int vtkPolygonFileReader::CanReadFile(const char* path)
{
  return kerf::claimsFile(
    path, {".geojson", ".shp", ".dxf"},
    [&](kerf::Progress& progress)
    {
      return kerf::isLargeFile(path) ||
             kerf::gis::readPolygons(path, {}, progress).polygons.cellCount() > 0;
    });
}

int vtkPolygonFileReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                             vtkInformationVector* outputs)
{
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkPolygonFileReader::RequestData(vtkInformation*, vtkInformationVector**,
                                      vtkInformationVector* outputs)
{
  const auto read = [&](kerf::Progress& progress)
  {
    auto [polygons, attributes] = kerf::gis::readPolygons(
      this->FileName, {static_cast<kerf::polygon::OutputForm>(this->OutputAs), this->HoleLayers},
      progress);
    vtkPolyData* output = vtkPolyData::GetData(outputs);
    kerf::storeAttributes(attributes, polygons.featureIds, output->GetCellData());
    kerf::storePolygons(std::move(polygons), true, attributes.coordinateSystem, output);
  };
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs, read);
  }
  return 1;
}
