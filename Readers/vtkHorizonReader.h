#ifndef vtkHorizonReader_h
#define vtkHorizonReader_h

#include "vtkSurfaceFileReader.h"

/// Reads a geological horizon from a grid, a raster or a table of points, as triangles in doubles.
/// Undefined nodes are left out, and z stays as in the file. For a table, the field array `Columns`
/// says which column was read as what.
class VTKKERF_EXPORT vtkHorizonReader : public vtkSurfaceFileReader
{
public:
  static vtkHorizonReader* New();
  vtkTypeMacro(vtkHorizonReader, vtkSurfaceFileReader);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// For a table with several horizons, the value in HorizonColumn to read. Empty: the first.
  vtkSetStdStringFromCharMacro(Horizon);
  vtkGetCharFromStdStringMacro(Horizon);

  ///@{
  /// A table's column, by its name or by its number from 1. Empty: found automatically.
  vtkSetStdStringFromCharMacro(HorizonColumn);
  vtkGetCharFromStdStringMacro(HorizonColumn);
  vtkSetStdStringFromCharMacro(XColumn);
  vtkGetCharFromStdStringMacro(XColumn);
  vtkSetStdStringFromCharMacro(YColumn);
  vtkGetCharFromStdStringMacro(YColumn);
  vtkSetStdStringFromCharMacro(ZColumn);
  vtkGetCharFromStdStringMacro(ZColumn);
  ///@}

  /// The z that marks an undefined node, or "none". Empty: the file's own mark, or the usual ones.
  vtkSetStdStringFromCharMacro(NoData);
  vtkGetCharFromStdStringMacro(NoData);

  /// False for a file that is no horizon, if ParaView has other readers for its extension.
  int CanReadFile(const char* path) override;

protected:
  vtkHorizonReader() = default;

  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string Horizon;
  std::string HorizonColumn;
  std::string XColumn;
  std::string YColumn;
  std::string ZColumn;
  std::string NoData;
};

#endif
