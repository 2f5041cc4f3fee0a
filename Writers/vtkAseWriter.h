#ifndef vtkAseWriter_h
#define vtkAseWriter_h

#include "vtkKerfModule.h"

#include <vtkWriter.h>

#include <string>

/// Writes a surface, or a cloud of points, in 3ds Max's ASCII format: an object for each material
/// and patch. Ghost cells are left out. Under MPI it writes one file.
class VTKKERF_EXPORT vtkAseWriter : public vtkWriter
{
public:
  static vtkAseWriter* New();
  vtkTypeMacro(vtkAseWriter, vtkWriter);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  vtkTypeBool ProcessRequest(vtkInformation*, vtkInformationVector**,
                             vtkInformationVector*) override;

protected:
  vtkAseWriter() = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  void WriteData() override;

private:
  std::string FileName;
};

#endif
