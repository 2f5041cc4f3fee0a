#ifndef vtkLabelImageReader_h
#define vtkLabelImageReader_h

#include "vtkKerfModule.h"

#include <vtkImageAlgorithm.h>
#include <vtkSmartPointer.h>

#include <string>
#include <vector>

/// Reads a NIfTI, Analyze, NRRD, MetaImage or INR image into the point scalars `Labels`, and places
/// it in world space with its axis directions. The field arrays `LabelValues` and `LabelNames` hold
/// the segments of 3D Slicer. Piece 0 gets the whole image.
class VTKKERF_EXPORT vtkLabelImageReader : public vtkImageAlgorithm
{
public:
  static vtkLabelImageReader* New();
  vtkTypeMacro(vtkLabelImageReader, vtkImageAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  enum Spaces
  {
    AS_IN_FILE,
    RAS,
    LPS
  };

  /// The patient's coordinate system that the output is in.
  vtkSetClampMacro(Space, int, AS_IN_FILE, LPS);
  vtkGetMacro(Space, int);

  /// False for a file that this cannot read, if ParaView has other readers for its extension.
  int CanReadFile(const char* path);

protected:
  vtkLabelImageReader();
  ~vtkLabelImageReader() override;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  void ReadImage();

  std::string FileName;
  int Space = AS_IN_FILE;
  std::vector<std::string> Warnings;
  vtkSmartPointer<vtkImageData> Image; ///< Read for its extent, and kept for RequestData.
};

#endif
