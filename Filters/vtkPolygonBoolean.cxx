#include "vtkPolygonBoolean.h"

#include "Bridge/Guard.h"
#include "Bridge/PolygonAttributes.h"
#include "Bridge/PolygonInput.h"
#include "Bridge/PolygonOutput.h"
#include "Bridge/PolygonPointArrays.h"
#include "Bridge/Ranks.h"
#include "Polygon/Boolean.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

namespace
{

void combineRegions(const kerf::PolygonInput& subject, const kerf::PolygonInput& clip,
                    const kerf::polygon::BooleanOptions& options, vtkPolyData* output,
                    kerf::Progress& progress)
{
  auto result = kerf::polygon::combine(subject.operand(), clip.operand(), options, progress);
  if (options.findsOrigins[0] || options.findsOrigins[1])
  {
    kerf::interpolatePointArrays(
      std::array<kerf::PointArraySource, 2>{
        {{&subject, result.origins[0]}, {&clip, result.origins[1]}}},
      output->GetPointData());
  }
  kerf::storeResult(std::move(result), subject, options.keepFeatures, output);
}

void cutLines(const kerf::PolygonInput& lines, const kerf::PolygonInput& clip,
              const kerf::polygon::BooleanOptions& options, vtkPolyData* output,
              kerf::Progress& progress)
{
  const bool keepInside = options.operation == kerf::polygon::Operation::Intersection;
  auto result = kerf::polygon::clipLines(lines.operand(), clip.operand(), keepInside,
                                         options.fillRule, progress);
  if (options.findsOrigins[0])
  {
    kerf::interpolatePointArrays(std::array{kerf::PointArraySource{&lines, result.origins}},
                                 output->GetPointData());
  }
  kerf::storeLines(std::move(result), lines, output);
}

} // namespace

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
     << indent << "InputIsLines: " << this->InputIsLines << "\n"
     << indent << "PassPointArrays: " << this->PassPointArrays << "\n"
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
  kerf::polygon::BooleanOptions options = {static_cast<kerf::polygon::Operation>(this->Operation),
                                           static_cast<kerf::polygon::FillRule>(this->FillRule),
                                           static_cast<kerf::polygon::OutputForm>(this->OutputAs),
                                           this->KeepFeatures};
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
      subject.findFeatures(this->FeatureArray, this->InputIsLines);
    }
    else if (this->InputIsLines)
    {
      subject.keepCellsApart();
    }
    if (this->PassPointArrays)
    {
      options.findsOrigins = {kerf::hasPointArrays(subject), kerf::hasPointArrays(clip)};
    }
    (this->InputIsLines ? cutLines : combineRegions)(subject, clip, options,
                                                     vtkPolyData::GetData(outputs), progress);
  };
  kerf::guarded(this, outputs, run);
  return 1;
}
