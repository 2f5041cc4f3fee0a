#include "vtkFunctionalScene.h"

#include "Bridge/Guard.h"
#include "Bridge/SceneData.h"
#include "Text/Encoding.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkFunctionalScene);

vtkFunctionalScene::vtkFunctionalScene()
{
  this->SetNumberOfInputPorts(0);
}

int vtkFunctionalScene::RequestInformation(vtkInformation*, vtkInformationVector**,
                                           vtkInformationVector* outputs)
{
  kerf::announceScene([this] { return kerf::decodeText(this->Text, "Scene"); }, this->TimeSpan,
                      outputs->GetInformationObject(0));
  return 1;
}

int vtkFunctionalScene::RequestData(vtkInformation*, vtkInformationVector**,
                                    vtkInformationVector* outputs)
{
  kerf::guarded(this, outputs,
                [&](kerf::Progress& progress)
                {
                  kerf::emitScene(kerf::decodeText(this->Text, "Scene"), "Scene",
                                  outputs->GetInformationObject(0), progress);
                });
  return 1;
}
