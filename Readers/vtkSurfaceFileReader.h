#ifndef vtkSurfaceFileReader_h
#define vtkSurfaceFileReader_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <string>

/// Reads an STL, OBJ, OFF, ASE or GOCAD surface, which may be gzipped, as triangles in doubles.
///
/// The cell array `Patch` indexes the field array `PatchNames`, which holds the names of the
/// file's solids, groups or objects. Piece 0 gets the whole surface.
class VTKKERF_EXPORT vtkSurfaceFileReader : public vtkPolyDataAlgorithm
{
public:
  static vtkSurfaceFileReader* New();
  vtkTypeMacro(vtkSurfaceFileReader, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// False for a file that this cannot read, if ParaView has other readers for its extension.
  virtual int CanReadFile(const char* path);

protected:
  vtkSurfaceFileReader();

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string FileName;
};

#endif
