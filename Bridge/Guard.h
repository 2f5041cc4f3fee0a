#pragma once

#include "Core/Progress.h"

#include <functional>

class vtkAlgorithm;
class vtkInformationVector;

namespace kerf
{

/// Runs the body of a pipeline request, with progress and abort wired to `algorithm`.
/// Warnings become VTK warnings. An exception becomes one VTK error and empty `outputs`, which
/// may be null. Returns whether the body ran to its end.
///
/// A request returns 1 even then: on 0, the executive would add an error of its own.
bool guarded(vtkAlgorithm* algorithm, vtkInformationVector* outputs,
             const std::function<void(Progress&)>& body);

} // namespace kerf
