#include "vtkFunctionalTriangulator.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "Bridge/SceneData.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkTriangles.h"
#include "Core/Error.h"

#include <vtkFieldData.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkFunctionalTriangulator);

int vtkFunctionalTriangulator::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                           vtkInformationVector* outputs)
{
  const kerf::surface::TriangulationOptions options = {
    .quadtreeLevels = this->QuadtreeLevels,
    .rayLevels = this->RayLevels != 0 ? std::optional(this->RayLevels) : std::nullopt,
    .stage = static_cast<kerf::surface::Stage>(this->Stage),
    .holeWeight = static_cast<kerf::surface::HoleWeight>(this->HoleWeight),
    .fairingWeights = static_cast<kerf::surface::FairingWeights>(this->FairingWeights),
    .edgeLength = this->EdgeLength != 0 ? std::optional(this->EdgeLength) : std::nullopt,
    .featureAngle = this->SharpFeatures ? std::optional(this->FeatureAngle) : std::nullopt,
    .maxDeviation = this->MaxDeviation != 0 ? std::optional(this->MaxDeviation) : std::nullopt};
  vtkPolyData* output = vtkPolyData::GetData(outputs);
  const auto run = [&](kerf::Progress& progress)
  {
    const std::optional<kerf::Scene> scene = kerf::sceneOf(vtkPolyData::GetData(inputs[0]));
    if (!scene)
    {
      throw kerf::InputError(
        "The input is not a scene. Connect a Functional Scene or a .kerf file that has no error.");
    }
    kerf::setSurfaces(output, kerf::surface::triangulate(*scene, options, progress),
                      options.stage == kerf::surface::Stage::Points);
    output->GetFieldData()->AddArray(
      kerf::toVtkStrings("MaterialNames", kerf::namesFromOutside(*scene)));
  };
  output->GetFieldData()->Initialize(); // The pipeline hands on the scene, which this is no longer.
  if (kerf::asksForFirstPiece(outputs))
  {
    kerf::guarded(this, outputs, run);
  }
  return 1;
}
