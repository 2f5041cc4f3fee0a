#ifndef vtkSurfaceFileReader_h
#define vtkSurfaceFileReader_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <string>

/// Reads an STL, OBJ, OFF, ASE, GOCAD or STEP surface, which may be gzipped, as triangles in
/// doubles.
///
/// The cell array `Patch` indexes the field array `PatchNames`, which holds the names of the
/// file's solids, groups or objects. For STEP, `Solid` and `SolidNames` tell the solids apart, and
/// the field array `LengthUnit` names the unit. Piece 0 gets the whole surface.
class VTKKERF_EXPORT vtkSurfaceFileReader : public vtkPolyDataAlgorithm
{
public:
  static vtkSurfaceFileReader* New();
  vtkTypeMacro(vtkSurfaceFileReader, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  enum Units
  {
    AS_IN_FILE,
    METER,
    MILLIMETER,
    INCH
  };

  /// For STEP, the unit of the output's coordinates.
  vtkSetClampMacro(LengthUnit, int, AS_IN_FILE, INCH);
  vtkGetMacro(LengthUnit, int);

  /// For STEP, how far a triangle may lie from its face. 0: 1/10,000 of each solid's diagonal.
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);

  /// For STEP, how many degrees a curve may turn along one edge of a triangle.
  vtkSetMacro(AngleTolerance, double);
  vtkGetMacro(AngleTolerance, double);

  /// False for a file that this cannot read, if ParaView has other readers for its extension.
  virtual int CanReadFile(const char* path);

protected:
  vtkSurfaceFileReader();

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string FileName;
  int LengthUnit = AS_IN_FILE;
  double Tolerance = 0.0;
  double AngleTolerance = 6.0;
};

#endif
