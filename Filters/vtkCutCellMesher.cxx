#include "vtkCutCellMesher.h"

#include "Bridge/Guard.h"
#include "Bridge/MesherInput.h"
#include "Bridge/MesherOutput.h"
#include "Bridge/RankTeam.h"
#include "CutCell/CutCellMesher.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkUnstructuredGrid.h>

vtkStandardNewMacro(vtkCutCellMesher);

namespace
{

using Streaming = vtkStreamingDemandDrivenPipeline;

std::vector<vtkDataObject*> connectedData(vtkInformationVector* port)
{
  std::vector<vtkDataObject*> data(port->GetNumberOfInformationObjects());
  for (int k = 0; k < std::ssize(data); ++k)
  {
    data[k] = vtkDataObject::GetData(port, k);
  }
  return data;
}

int ghostLayersAskedFor(vtkInformation* request, vtkInformationVector* outputs)
{
  const int port = std::max(0, request->Get(vtkExecutive::FROM_OUTPUT_PORT()));
  return outputs->GetInformationObject(port)->Get(Streaming::UPDATE_NUMBER_OF_GHOST_LEVELS());
}

} // namespace

vtkCutCellMesher::vtkCutCellMesher()
  : Geometry(std::make_unique<kerf::MesherInput>())
{
  this->vtkAlgorithm::SetNumberOfInputPorts(2);
  this->vtkAlgorithm::SetNumberOfOutputPorts(2);
}

vtkCutCellMesher::~vtkCutCellMesher() = default;

void vtkCutCellMesher::AddPatchLevel(const char* name, int level)
{
  if (name != nullptr && *name != '\0') // An empty row of the panel's table.
  {
    this->PatchLevels.emplace_back(name, level);
    this->Modified();
  }
}

void vtkCutCellMesher::ClearPatchLevels()
{
  this->PatchLevels.clear();
  this->Modified();
}

void vtkCutCellMesher::AddThreshold(double value)
{
  this->Thresholds.push_back(value);
  this->Modified();
}

void vtkCutCellMesher::ClearThresholds()
{
  this->Thresholds.clear();
  this->Modified();
}

void vtkCutCellMesher::RemoveAllRefinementRegions()
{
  this->RemoveAllInputConnections(1);
}

vtkPolyData* vtkCutCellMesher::GetSurfaceOutput()
{
  return vtkPolyData::SafeDownCast(this->GetOutputDataObject(1));
}

int vtkCutCellMesher::FillInputPortInformation(int port, vtkInformation* info)
{
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  info->Set(INPUT_IS_REPEATABLE(), 1);
  info->Set(INPUT_IS_OPTIONAL(), port);
  return 1;
}

int vtkCutCellMesher::FillOutputPortInformation(int port, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == 0 ? "vtkUnstructuredGrid" : "vtkPolyData");
  return 1;
}

int vtkCutCellMesher::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                          vtkInformationVector*)
{
  for (vtkInformationVector* port : {inputs[0], inputs[1]})
  {
    for (int k = 0; k < port->GetNumberOfInformationObjects(); ++k)
    {
      port->GetInformationObject(k)->Set(Streaming::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
    }
  }
  return 1;
}

kerf::CutCellOptions vtkCutCellMesher::CollectOptions() const
{
  const auto ends = Eigen::Map<const Eigen::Matrix<double, 2, 3>>(this->Bounds);
  const kerf::Box box(kerf::Vec3(ends.row(0)), kerf::Vec3(ends.row(1)));
  return {.baseCellSize = this->BaseCellSize,
          .cellAspect = kerf::Vec3(this->CellAspect),
          .bounds = (ends.array() == 0).all() ? std::nullopt : std::optional(box),
          .region = static_cast<kerf::Region>(this->Region),
          .boundaryLevel = this->BoundaryLevel,
          .extraLevels = this->ExtraLevels,
          .patchLevels = this->PatchLevels,
          .zones = {},
          .zoneLevel = this->RefinementLevel,
          .sharpFeatures = this->SharpFeatures,
          .featureAngle = this->FeatureAngle,
          .minVolumeFraction = this->MinVolumeFraction,
          .maxNonOrthogonality = this->MaxNonOrthogonality,
          .maxSkewness = this->MaxSkewness,
          .decompose = this->CellShapes == 1,
          .maxCells = this->MaxCells};
}

int vtkCutCellMesher::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                  vtkInformationVector* outputs)
{
  const auto run = [&](kerf::Progress& progress)
  {
    kerf::CutCellOptions options = this->CollectOptions();
    options.validate();
    const kerf::MesherInput::Settings settings = {static_cast<kerf::SurfaceRole>(this->SurfaceRole),
                                                  this->Thresholds, options.bounds};
    const kerf::Domain& domain =
      this->Geometry->domainOf(connectedData(inputs[0]), settings, progress);
    options.zones = this->Geometry->zonesOf(connectedData(inputs[1]), progress);

    kerf::RankTeam team;
    const int ghostLayers = ghostLayersAskedFor(request, outputs);
    kerf::CutCellMesh mesh;
    team.run([&] { mesh = kerf::meshCutCells(domain, options, team, ghostLayers, progress); });
    kerf::storeCutCells(std::move(mesh), domain.legend, vtkUnstructuredGrid::GetData(outputs, 0),
                        vtkPolyData::GetData(outputs, 1));
    this->Geometry->interpolateOnto(vtkPolyData::GetData(outputs, 1), progress);
  };
  kerf::guarded(this, outputs, run);
  return 1;
}
