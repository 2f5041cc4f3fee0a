#ifndef vtkBlockGridWriter_h
#define vtkBlockGridWriter_h

#include "vtkKerfModule.h"

#include <vtkWriter.h>

#include <string>

/// Writes structured blocks as a multi-grid Plot3D file or a CGNS file, in doubles.
///
/// Beside x.p3d it writes x.connections.txt, which lists the sides that blocks share. The cell
/// array `WallSides` keeps walls without thickness out of that list.
class VTKKERF_EXPORT vtkBlockGridWriter : public vtkWriter
{
public:
  static vtkBlockGridWriter* New();
  vtkTypeMacro(vtkBlockGridWriter, vtkWriter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  enum FileTypes
  {
    PLOT3D_ASCII = 1,
    PLOT3D_BINARY,
    CGNS_ZONES
  };
  vtkSetClampMacro(FileType, int, PLOT3D_ASCII, CGNS_ZONES);
  vtkGetMacro(FileType, int);

  vtkTypeBool ProcessRequest(vtkInformation*, vtkInformationVector**,
                             vtkInformationVector*) override;

protected:
  vtkBlockGridWriter() = default;

  int FillInputPortInformation(int port, vtkInformation* information) override;
  void WriteData() override;

private:
  std::string FileName;
  int FileType = PLOT3D_ASCII;
};

#endif
