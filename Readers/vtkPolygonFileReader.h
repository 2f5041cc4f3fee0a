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

  /// The layers of a drawing whose loops are holes in the region around them: names between commas,
  /// "*" or "none". Empty: those with names such as "holes" and "drill".
  vtkSetStdStringFromCharMacro(HoleLayers);
  vtkGetCharFromStdStringMacro(HoleLayers);

  /// False for a file without polygons, if ParaView has other readers for its extension.
  int CanReadFile(const char* path);

protected:
  vtkPolygonFileReader();

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string FileName;
  int OutputAs = 0;
  std::string HoleLayers;
};

#endif
