#include "vtkSceneReader.h"

#include "Bridge/Guard.h"
#include "Bridge/SceneData.h"
#include "Text/Encoding.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSceneReader);

vtkSceneReader::vtkSceneReader()
{
  this->SetNumberOfInputPorts(0);
}

int vtkSceneReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                       vtkInformationVector* outputs)
{
  kerf::announceScene([this] { return kerf::readText(this->FileName); }, this->TimeSpan,
                      outputs->GetInformationObject(0));
  return 1;
}

int vtkSceneReader::RequestData(vtkInformation*, vtkInformationVector**,
                                vtkInformationVector* outputs)
{
  kerf::guarded(this, outputs,
                [&](kerf::Progress& progress)
                {
                  kerf::emitScene(kerf::readText(this->FileName), this->FileName,
                                  outputs->GetInformationObject(0), progress);
                });
  return 1;
}
