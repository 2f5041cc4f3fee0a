#include "Bridge/Guard.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkInformationVector.h>

#include <new>

namespace kerf
{

bool guarded(vtkAlgorithm* algorithm, vtkInformationVector* outputs,
             const std::function<void(Progress&)>& body)
{
  Progress progress(
    [algorithm](double fraction)
    {
      algorithm->UpdateProgress(fraction);
      return !algorithm->CheckAbort();
    });
  try
  {
    body(progress);
    for (const std::string& warning : progress.warnings())
    {
      vtkWarningWithObjectMacro(algorithm, << warning);
    }
    return true;
  }
  catch (const Aborted&)
  {
    // The user asked for this, and needs no message.
  }
  catch (const std::bad_alloc&)
  {
    vtkErrorWithObjectMacro(algorithm, "Out of memory. Use a coarser setting or a smaller input.");
  }
  catch (const std::exception& error)
  {
    vtkErrorWithObjectMacro(algorithm, << error.what());
  }
  for (int port = 0; outputs != nullptr && port < outputs->GetNumberOfInformationObjects(); ++port)
  {
    if (vtkDataObject* output = vtkDataObject::GetData(outputs, port))
    {
      output->Initialize();
    }
  }
  return false;
}

} // namespace kerf
