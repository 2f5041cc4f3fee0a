#ifndef vtkPolygonFileReader_h
#define vtkPolygonFileReader_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <string>

/// Reads the polygons of a local GeoJSON, Shapefile, GeoPackage, DXF or WKT file, with their holes.
///
/// The features' attributes become cell arrays, beside `FeatureId` and `PolygonId`.
/// Piece 0 gets all of them.
class VTKKERF_EXPORT vtkPolygonFileReader : public vtkPolyDataAlgorithm
{
public:
  static vtkPolygonFileReader* New();
  vtkTypeMacro(vtkPolygonFileReader, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// One of vtkPolygonBoolean::OutputForms.
  vtkSetClampMacro(OutputAs, int, 0, 1);
  vtkGetMacro(OutputAs, int);

protected:
  vtkPolygonFileReader();

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string FileName;
  int OutputAs = 0;
};

#endif
