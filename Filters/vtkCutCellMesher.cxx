#include "vtkCutCellMesher.h"

#include "Bridge/Guard.h"
#include "Bridge/MesherInput.h"
#include "Bridge/MesherOutput.h"
#include "Bridge/RankTeam.h"
#include "Bridge/Ranks.h"
#include "Core/Error.h"
#include "CutCell/CutCellMesher.h"
#include "CutCell/Layers/YPlus.h"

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

std::string textOf(const char* text)
{
  return text != nullptr ? text : "";
}

template <typename Value>
void addRow(kerf::NameTable<Value>& table, const char* name, const Value& value)
{
  if (!textOf(name).empty()) // If not, it is an empty row of the panel's table.
  {
    table.emplace_back(name, value);
  }
}

std::vector<std::pair<double, int>>
withWholeLevels(const std::vector<std::pair<double, double>>& rows)
{
  std::vector<std::pair<double, int>> whole;
  for (const auto& [distance, level] : rows)
  {
    if (level != std::round(level) || !(std::abs(level) < INT16_MAX))
    {
      throw kerf::InputError(
        "DistanceLevels has the level {:g}. Each row is a distance, and then a whole level.",
        level);
    }
    whole.emplace_back(distance, static_cast<int>(level));
  }
  return whole;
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
  addRow(this->PatchLevels, name, level);
  this->Modified();
}

void vtkCutCellMesher::ClearPatchLevels()
{
  this->PatchLevels.clear();
  this->Modified();
}

void vtkCutCellMesher::AddRefinementLevel(int level)
{
  this->RefinementLevels.push_back(level);
  this->Modified();
}

void vtkCutCellMesher::ClearRefinementLevels()
{
  this->RefinementLevels.clear();
  this->Modified();
}

void vtkCutCellMesher::AddDistanceLevel(double distance, double level)
{
  this->DistanceLevels.emplace_back(distance, level);
  this->Modified();
}

void vtkCutCellMesher::ClearDistanceLevels()
{
  this->DistanceLevels.clear();
  this->Modified();
}

void vtkCutCellMesher::AddKeepPoint(double x, double y, double z)
{
  this->KeepPoints.push_back({x, y, z});
  this->Modified();
}

void vtkCutCellMesher::ClearKeepPoints()
{
  this->KeepPoints.clear();
  this->Modified();
}

void vtkCutCellMesher::AddKeepPointName(const char* name)
{
  this->KeepPointNames.push_back(textOf(name));
  this->Modified();
}

void vtkCutCellMesher::ClearKeepPointNames()
{
  this->KeepPointNames.clear();
  this->Modified();
}

void vtkCutCellMesher::AddPatchRename(const char* name, const char* newName)
{
  addRow(this->PatchRenames, name, textOf(newName));
  this->Modified();
}

void vtkCutCellMesher::ClearPatchRenames()
{
  this->PatchRenames.clear();
  this->Modified();
}

void vtkCutCellMesher::AddPatchType(const char* name, const char* type)
{
  addRow(this->PatchTypes, name, textOf(type));
  this->Modified();
}

void vtkCutCellMesher::ClearPatchTypes()
{
  this->PatchTypes.clear();
  this->Modified();
}

void vtkCutCellMesher::AddPatchGroup(const char* name, const char* group)
{
  addRow(this->PatchGroups, name, textOf(group));
  this->Modified();
}

void vtkCutCellMesher::ClearPatchGroups()
{
  this->PatchGroups.clear();
  this->Modified();
}

void vtkCutCellMesher::AddPatchLayers(const char* name, int layers)
{
  addRow(this->PatchLayers, name, layers);
  this->Modified();
}

void vtkCutCellMesher::ClearPatchLayers()
{
  this->PatchLayers.clear();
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
  std::vector<kerf::Vec3> keepPoints(this->KeepPoints.size());
  std::ranges::transform(this->KeepPoints, keepPoints.begin(),
                         [](const auto& point) { return kerf::Vec3(point.data()); });
  return {.baseCellSize = this->BaseCellSize,
          .cellAspect = kerf::Vec3(this->CellAspect),
          .bounds = (ends.array() == 0).all() ? std::nullopt : std::optional(box),
          .region = static_cast<kerf::Region>(this->Region),
          .boundaryLevel = this->BoundaryLevel,
          .extraLevels = this->ExtraLevels,
          .patchLevels = this->PatchLevels,
          .zones = {},
          .distanceLevels = withWholeLevels(this->DistanceLevels),
          .cellsBetweenLevels = this->CellsBetweenLevels,
          .sharpFeatures = this->SharpFeatures,
          .featureAngle = this->FeatureAngle,
          .minVolumeFraction = this->MinVolumeFraction,
          .maxNonOrthogonality = this->MaxNonOrthogonality,
          .maxSkewness = this->MaxSkewness,
          .decompose = this->CellShapes == 1,
          .maxCells = this->MaxCells,
          .keepPoints = keepPoints,
          .keepPointNames = this->KeepPointNames,
          .patchRenames = this->PatchRenames,
          .patchTypes = this->PatchTypes,
          .patchGroups = this->PatchGroups,
          .emptyAxis = this->EmptyAxis - 1,
          .periodic = {this->Periodic[0] != 0, this->Periodic[1] != 0, this->Periodic[2] != 0},
          .layers = this->Layers,
          .patchLayers = this->PatchLayers,
          .firstLayerHeight =
            this->YPlus == 0 ? this->FirstLayerHeight
                             : kerf::heightForYPlus(
                                 this->YPlus, {this->FlowSpeed, this->FlowLength, this->Viscosity}),
          .layerGrowth = this->LayerGrowth};
}

int vtkCutCellMesher::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                  vtkInformationVector* outputs)
{
  const auto run = [&](kerf::Progress& progress)
  {
    kerf::CutCellOptions options = this->CollectOptions();
    options.validate();
    const kerf::MesherInput::Settings settings = {static_cast<kerf::SurfaceRole>(this->SurfaceRole),
                                                  this->Thresholds, this->BoundsAreWalls,
                                                  this->NameLids, options};
    const kerf::Domain& domain =
      this->Geometry->domainOf(connectedData(inputs[0]), settings, progress);
    const std::vector<vtkDataObject*> regions = connectedData(inputs[1]);
    options.zones = this->Geometry->zonesOf(regions,
                                            this->RefinementLevels.empty()
                                              ? std::vector(regions.size(), this->RefinementLevel)
                                              : this->RefinementLevels,
                                            progress);

    kerf::RankTeam team;
    const int ghostLayers = ghostLayersAskedFor(request, outputs);
    const std::pair basis(this->Geometry->version(), ghostLayers);
    std::unique_ptr<kerf::MesherOutput> output = std::move(this->LastMesh);
    std::optional<kerf::MeshLabels> labels;
    if (!kerf::onAnyRank(!output || basis != this->BasisOfLastMesh))
    {
      team.run(
        [&] { labels = kerf::relabelCutCells(domain, options, output->record(), team, progress); });
    }
    if (labels)
    {
      output->relabel(*labels, progress);
    }
    else
    {
      output.reset();
      kerf::CutCellMesh mesh;
      team.run([&] { mesh = kerf::meshCutCells(domain, options, team, ghostLayers, progress); });
      const kerf::Buffer<std::int32_t> sourcePatches = std::move(mesh.surface.sourcePatch);
      output = std::make_unique<kerf::MesherOutput>(std::move(mesh));
      this->Geometry->interpolateOnto(output->surface(), sourcePatches, progress);
    }
    output->copyTo(vtkUnstructuredGrid::GetData(outputs, 0), vtkPolyData::GetData(outputs, 1));
    this->LastMesh = std::move(output);
    this->BasisOfLastMesh = basis;
  };
  kerf::guarded(this, outputs, run);
  return 1;
}
