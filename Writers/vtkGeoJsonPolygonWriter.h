#ifndef vtkGeoJsonPolygonWriter_h
#define vtkGeoJsonPolygonWriter_h

#include "vtkKerfModule.h"

#include <vtkWriter.h>

#include <string>

/// Writes polygons and loops of lines as GeoJSON features, with holes and with their cell arrays.
/// The cells of a feature are dissolved first. Under MPI it writes one file.
class VTKKERF_EXPORT vtkGeoJsonPolygonWriter : public vtkWriter
{
public:
  static vtkGeoJsonPolygonWriter* New();
  vtkTypeMacro(vtkGeoJsonPolygonWriter, vtkWriter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// As on vtkPolygonBoolean.
  vtkSetStdStringFromCharMacro(FeatureArray);
  vtkGetCharFromStdStringMacro(FeatureArray);

  vtkTypeBool ProcessRequest(vtkInformation*, vtkInformationVector**,
                             vtkInformationVector*) override;

protected:
  vtkGeoJsonPolygonWriter() = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  void WriteData() override;

private:
  std::string FileName;
  std::string FeatureArray;
};

#endif
