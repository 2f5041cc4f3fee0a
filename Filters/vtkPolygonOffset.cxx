#include "vtkPolygonOffset.h"

#include "Bridge/Guard.h"
#include "Bridge/PolygonAttributes.h"
#include "Bridge/PolygonOutput.h"
#include "Bridge/Ranks.h"
#include "Polygon/Offset/Offset.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkPolygonOffset);

void vtkPolygonOffset::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Distance: " << this->Distance << "\n"
     << indent << "Join: " << this->Join << "\n"
     << indent << "Ends: " << this->Ends << "\n"
     << indent << "MiterLimit: " << this->MiterLimit << "\n"
     << indent << "ArcSegments: " << this->ArcSegments << "\n"
     << indent << "InputIsLines: " << this->InputIsLines << "\n"
     << indent << "FillRule: " << this->FillRule << "\n"
     << indent << "OutputAs: " << this->OutputAs << "\n"
     << indent << "KeepFeatures: " << this->KeepFeatures << "\n"
     << indent << "FeatureArray: " << this->FeatureArray << "\n";
}

int vtkPolygonOffset::FillInputPortInformation(int, vtkInformation* info)
{
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  return 1;
}

int vtkPolygonOffset::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                  vtkInformationVector* outputs)
{
  namespace polygon = kerf::polygon;
  const polygon::OffsetOptions options = {
    .distance = this->Distance,
    .style = {static_cast<polygon::Join>(this->Join), static_cast<polygon::LineEnd>(this->Ends),
              this->MiterLimit, this->ArcSegments},
    .fillRule = static_cast<polygon::FillRule>(this->FillRule),
    .form = static_cast<polygon::OutputForm>(this->OutputAs),
    .keepFeatures = this->KeepFeatures,
    .inputIsLines = this->InputIsLines};
  const auto run = [&](kerf::Progress& progress)
  {
    const auto data = kerf::gatherToFirstRank(vtkDataObject::GetData(inputs[0]));
    if (kerf::thisRank() != 0)
    {
      return;
    }
    kerf::PolygonInput input(data, "Input");
    kerf::warnOfMixedSystems({&input}, progress);
    if (options.keepFeatures)
    {
      input.findFeatures(this->FeatureArray, options.inputIsLines);
    }
    kerf::storeResult(polygon::offset(input.operand(), options, progress), input,
                      options.keepFeatures, vtkPolyData::GetData(outputs));
  };
  kerf::guarded(this, outputs, run);
  return 1;
}
