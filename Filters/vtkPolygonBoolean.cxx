#include "vtkPolygonBoolean.h"

#include "Bridge/Guard.h"
#include "Bridge/PolygonAttributes.h"
#include "Bridge/PolygonInput.h"
#include "Bridge/PolygonOutput.h"
#include "Bridge/Ranks.h"
#include "Polygon/Boolean.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkPolygonBoolean);

vtkPolygonBoolean::vtkPolygonBoolean()
{
  this->SetNumberOfInputPorts(2);
}

void vtkPolygonBoolean::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Operation: " << this->Operation << "\n"
     << indent << "FillRule: " << this->FillRule << "\n"
     << indent << "OutputAs: " << this->OutputAs << "\n"
     << indent << "KeepFeatures: " << this->KeepFeatures << "\n"
     << indent << "FeatureArray: " << this->FeatureArray << "\n";
}

int vtkPolygonBoolean::FillInputPortInformation(int port, vtkInformation* info)
{
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  info->Set(INPUT_IS_OPTIONAL(), port);
  return 1;
}

int vtkPolygonBoolean::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                   vtkInformationVector* outputs)
{
  const kerf::polygon::BooleanOptions options = {
    static_cast<kerf::polygon::Operation>(this->Operation),
    static_cast<kerf::polygon::FillRule>(this->FillRule),
    static_cast<kerf::polygon::OutputForm>(this->OutputAs), this->KeepFeatures};
  const auto run = [&](kerf::Progress& progress)
  {
    const bool hasClip = inputs[1]->GetNumberOfInformationObjects() > 0;
    const auto subjectData = kerf::gatherToFirstRank(vtkDataObject::GetData(inputs[0]));
    const auto clipData =
      hasClip ? kerf::gatherToFirstRank(vtkDataObject::GetData(inputs[1])) : nullptr;
    if (kerf::thisRank() != 0)
    {
      return;
    }
    kerf::PolygonInput subject(subjectData, "Input");
    const kerf::PolygonInput clip(clipData, "Clip");
    kerf::warnOfMixedSystems({&subject, &clip}, progress);
    if (!hasClip && this->Operation == INTERSECTION)
    {
      progress.warn("There is no Clip to intersect with, so the result is empty.");
    }
    if (options.keepFeatures)
    {
      subject.findFeatures(this->FeatureArray);
    }
    auto result = kerf::polygon::combine(subject.operand(), clip.operand(), options, progress);
    vtkPolyData* output = vtkPolyData::GetData(outputs);
    if (options.keepFeatures)
    {
      kerf::copyAttributes(subject, result.featureIds, output->GetCellData());
    }
    kerf::storePolygons(std::move(result), options.keepFeatures, subject.coordinateSystem(),
                        output);
  };
  kerf::guarded(this, outputs, run);
  return 1;
}
