#ifndef vtkLabelImageReader_h
#define vtkLabelImageReader_h

#include "vtkKerfModule.h"

#include <vtkImageAlgorithm.h>
#include <vtkSmartPointer.h>

#include <string>

/// Reads a NIfTI, NRRD, MetaImage or INR image into the point scalars `Labels`, and places it in
/// world space with its axis directions. Piece 0 gets the whole image.
class VTKKERF_EXPORT vtkLabelImageReader : public vtkImageAlgorithm
{
public:
  static vtkLabelImageReader* New();
  vtkTypeMacro(vtkLabelImageReader, vtkImageAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

protected:
  vtkLabelImageReader();
  ~vtkLabelImageReader() override;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string FileName;
  vtkSmartPointer<vtkImageData> Image; ///< Read for its extent, and kept for RequestData.
};

#endif
