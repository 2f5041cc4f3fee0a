#ifndef vtkFunctionalScene_h
#define vtkFunctionalScene_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <string>

/**
 * @class vtkFunctionalScene
 * @brief Solids typed in Kerf's scene language, as input for its meshers.
 *
 * The output is a coarse preview whose field data holds the scene.
 */
class VTKKERF_EXPORT vtkFunctionalScene : public vtkPolyDataAlgorithm
{
public:
  static vtkFunctionalScene* New();
  vtkTypeMacro(vtkFunctionalScene, vtkPolyDataAlgorithm);
  vtkFunctionalScene(const vtkFunctionalScene&) = delete;
  void operator=(const vtkFunctionalScene&) = delete;

  ///@{
  /// The scene's statements, one a line.
  vtkSetMacro(Text, std::string);
  vtkGetMacro(Text, std::string);
  ///@}

  ///@{
  /// The times that a scene which uses `t` offers to an animation.
  vtkSetVector2Macro(TimeSpan, double);
  vtkGetVector2Macro(TimeSpan, double);
  ///@}

protected:
  vtkFunctionalScene();
  ~vtkFunctionalScene() override = default;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string Text;
  double TimeSpan[2] = {0.0, 1.0};
};

#endif
