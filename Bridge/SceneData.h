#pragma once

#include "Core/Progress.h"
#include "Scene/Scene.h"

#include <functional>
#include <optional>
#include <string>

class vtkDataObject;
class vtkInformation;

// A scene travels down the pipeline as its text and time in field data, on every rank.
// Piece 0 also holds a preview to look at.
namespace kerf
{

/// Whether `data`, which may be null, carries a scene.
bool carriesScene(vtkDataObject* data);

/// The scene that `data` carries, at the data's time. Throws InputError if a filter has moved or
/// cut the preview, since the text would no longer describe what the user sees.
std::optional<Scene> sceneOf(vtkDataObject* data);

/// The names for the field array MaterialNames, in which entry 0 is the outside.
std::vector<std::string> namesFromOutside(const Scene& scene);

/// For a source's RequestInformation: offers `range` as its times if the text uses `t`.
/// Errors are left for RequestData to report.
void announceScene(const std::function<std::string()>& text, const double* range,
                   vtkInformation* output);

/// For a source's RequestData: fills the output with the scene at the requested time.
/// Errors start with `name`.
void emitScene(const std::string& text, const std::string& name, vtkInformation* output,
               Progress& progress);

} // namespace kerf
