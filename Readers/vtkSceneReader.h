#ifndef vtkSceneReader_h
#define vtkSceneReader_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <string>

/**
 * @class vtkSceneReader
 * @brief Reads a .kerf file: solids in Kerf's scene language, as input for its meshers.
 *
 * The output is a coarse preview whose field data holds the scene.
 */
class VTKKERF_EXPORT vtkSceneReader : public vtkPolyDataAlgorithm
{
public:
  static vtkSceneReader* New();
  vtkTypeMacro(vtkSceneReader, vtkPolyDataAlgorithm);
  vtkSceneReader(const vtkSceneReader&) = delete;
  void operator=(const vtkSceneReader&) = delete;

  ///@{
  /// The file, in any common encoding, and gzipped or not.
  vtkSetMacro(FileName, std::string);
  vtkGetMacro(FileName, std::string);
  ///@}

  ///@{
  /// The times that a scene which uses `t` offers to an animation.
  vtkSetVector2Macro(TimeSpan, double);
  vtkGetVector2Macro(TimeSpan, double);
  ///@}

protected:
  vtkSceneReader();
  ~vtkSceneReader() override = default;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string FileName;
  double TimeSpan[2] = {0.0, 1.0};
};

#endif
