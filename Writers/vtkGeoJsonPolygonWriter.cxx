#include "vtkGeoJsonPolygonWriter.h"

#include "Bridge/Guard.h"
#include "Bridge/PolygonAttributes.h"
#include "Bridge/Ranks.h"
#include "Polygon/Boolean.h"
#include "Writers/GeoJson/GeoJson.h"

#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkGeoJsonPolygonWriter);

void vtkGeoJsonPolygonWriter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n"
     << indent << "FeatureArray: " << this->FeatureArray << "\n";
}

int vtkGeoJsonPolygonWriter::FillInputPortInformation(int, vtkInformation* info)
{
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  return 1;
}

vtkTypeBool vtkGeoJsonPolygonWriter::ProcessRequest(vtkInformation* request,
                                                    vtkInformationVector** inputs,
                                                    vtkInformationVector* outputs)
{
  return kerf::requestOwnPiece(request, inputs[0]) ||
         this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkGeoJsonPolygonWriter::WriteData()
{
  const auto write = [&](vtkDataObject* data, kerf::Progress& progress)
  {
    kerf::PolygonInput input(data, "Input");
    kerf::warnOfMixedSystems({&input}, progress);
    input.findFeatures(this->FeatureArray);
    const kerf::polygon::Polygons contours = kerf::polygon::resolveFeatures(
      input.operand(), {.form = kerf::polygon::OutputForm::Contours}, progress);
    if (contours.cellCount() == 0)
    {
      progress.warn("The input encloses no area, so " + this->FileName + " has no feature.");
    }
    kerf::writeGeoJson(this->FileName, contours, kerf::attributesOf(input));
  };
  const auto gatherAndWrite = [&](kerf::Progress& progress)
  {
    const vtkSmartPointer<vtkDataObject> whole = kerf::gatherToFirstRank(this->GetInput());
    // The other ranks wait here, so that the file is there when any of them goes on.
    kerf::agreeOnErrors([&] { kerf::thisRank() == 0 ? write(whole, progress) : void(); });
  };
  const bool written = kerf::guarded(this, nullptr, gatherAndWrite);
  this->SetErrorCode(written ? vtkErrorCode::NoError : vtkErrorCode::UnknownError);
}
