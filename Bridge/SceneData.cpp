#include "Bridge/SceneData.h"

#include "Bridge/VtkArrays.h"
#include "Bridge/VtkTriangles.h"
#include "Core/Error.h"
#include "Surface/Preview.h"

#include <vtkAlgorithm.h>
#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

namespace kerf
{
namespace
{

using ScenePipeline = vtkStreamingDemandDrivenPipeline;

constexpr const char* sceneTextArray = "SceneText";
constexpr const char* sceneTimeArray = "SceneTime";
constexpr const char* sceneMarkArray = "ScenePreviewMark";

/// Numbers that change if the points are moved, turned or cut.
Buffer<double> markOfPoints(vtkDataSet* data)
{
  const vtkIdType count = data->GetNumberOfPoints();
  Buffer<double> mark(10, static_cast<double>(count));
  for (int sample = 0; sample < 3 && count > 0; ++sample)
  {
    data->GetPoint(sample * count / 3, &mark[3 * sample]);
  }
  return mark;
}

bool previewWasChanged(vtkDataObject* data)
{
  auto* points = vtkDataSet::SafeDownCast(data);
  vtkDataArray* stored = data->GetFieldData()->GetArray(sceneMarkArray);
  if (points == nullptr || stored == nullptr || points->GetNumberOfPoints() == 0)
  {
    return false;
  }
  const Buffer<double> mark = markOfPoints(points);
  bool changed = stored->GetNumberOfTuples() != static_cast<vtkIdType>(mark.size());
  for (std::size_t index = 0; index < mark.size() && !changed; ++index)
  {
    changed = stored->GetComponent(static_cast<vtkIdType>(index), 0) != mark[index];
  }
  return changed;
}

void addPreview(const Scene& scene, vtkPolyData* output, Progress& progress)
{
  Progress withoutWarnings(
    [&](double fraction)
    {
      progress.report(fraction);
      return true;
    });
  setSurfaces(output, surface::previewOf(scene, withoutWarnings), false);
  output->GetPointData()->Initialize();
  output->GetCellData()->RemoveArray("IsPatch");
}

} // namespace

bool carriesScene(vtkDataObject* data)
{
  return data != nullptr && !fieldStrings(data, sceneTextArray).empty();
}

std::optional<Scene> sceneOf(vtkDataObject* data)
{
  if (!carriesScene(data))
  {
    return std::nullopt;
  }
  if (previewWasChanged(data))
  {
    throw InputError("A filter has moved or cut the scene's preview, which leaves the scene as it "
                     "was. Use translate, rotate, scale or intersection in the scene's text, or "
                     "apply the filter to the output of Functional Triangulator.");
  }
  vtkDataArray* time = data->GetFieldData()->GetArray(sceneTimeArray);
  return parseScene(fieldStrings(data, sceneTextArray).front(),
                    time != nullptr && time->GetNumberOfTuples() > 0 ? time->GetComponent(0, 0)
                                                                     : 0);
}

std::vector<std::string> namesFromOutside(const Scene& scene)
{
  std::vector<std::string> names = {"outside"};
  names.insert(names.end(), scene.materialNames.begin(), scene.materialNames.end());
  return names;
}

void announceScene(const std::function<std::string()>& text, const double* range,
                   vtkInformation* output)
{
  output->Set(vtkAlgorithm::CAN_HANDLE_PIECE_REQUEST(), 1);
  output->Remove(ScenePipeline::TIME_RANGE());
  try
  {
    if (mentionsTime(text()))
    {
      output->Set(ScenePipeline::TIME_RANGE(), range, 2);
    }
  }
  catch (const std::exception&) // RequestData meets the same error, and reports it once.
  {
  }
}

void emitScene(const std::string& text, const std::string& name, vtkInformation* output,
               Progress& progress)
{
  const bool timed = output->Has(ScenePipeline::UPDATE_TIME_STEP()) != 0;
  const double time = timed ? output->Get(ScenePipeline::UPDATE_TIME_STEP()) : 0.0;
  const Scene scene = parseScene(text, time, name);
  if (scene.materialNames.empty())
  {
    progress.warn(fmt::format("{} is empty: it has no line that starts with \"material\".", name));
  }
  vtkPolyData* data = vtkPolyData::GetData(output);
  if (output->Get(ScenePipeline::UPDATE_PIECE_NUMBER()) == 0)
  {
    try
    {
      addPreview(scene, data, progress);
    }
    catch (const InputError& error) // A mesher that is given its own bounds can still use it.
    {
      progress.warn(fmt::format("The scene has no preview. {}", error.what()));
    }
  }
  vtkFieldData* fields = data->GetFieldData();
  fields->AddArray(toVtkStrings(sceneTextArray, {text}));
  fields->AddArray(toVtkArray(sceneTimeArray, Buffer<double>(1, scene.usesTime ? time : 0.0)));
  fields->AddArray(toVtkArray(sceneMarkArray, markOfPoints(data)));
  fields->AddArray(toVtkStrings("MaterialNames", namesFromOutside(scene)));
  if (scene.usesTime)
  {
    data->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
  }
}

} // namespace kerf
