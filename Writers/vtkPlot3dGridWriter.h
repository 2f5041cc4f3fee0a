#ifndef vtkPlot3dGridWriter_h
#define vtkPlot3dGridWriter_h

#include "vtkKerfModule.h"

#include <vtkWriter.h>

#include <string>

/// Writes structured blocks as a multi-grid Plot3D file in doubles.
///
/// Beside x.p3d it writes x.connections.txt, which lists the sides that blocks share. The cell
/// array `WallSides` keeps walls without thickness out of that list.
class VTKKERF_EXPORT vtkPlot3dGridWriter : public vtkWriter
{
public:
  static vtkPlot3dGridWriter* New();
  vtkTypeMacro(vtkPlot3dGridWriter, vtkWriter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// VTK_ASCII, the default, or VTK_BINARY.
  vtkSetClampMacro(FileType, int, VTK_ASCII, VTK_BINARY);
  vtkGetMacro(FileType, int);

  vtkTypeBool ProcessRequest(vtkInformation*, vtkInformationVector**,
                             vtkInformationVector*) override;

protected:
  vtkPlot3dGridWriter() = default;

  int FillInputPortInformation(int port, vtkInformation* information) override;
  void WriteData() override;

private:
  std::string FileName;
  int FileType = VTK_ASCII;
};

#endif
