#ifndef vtkGridBoundaryReader_h
#define vtkGridBoundaryReader_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <string>

/// Reads the boundary of a block grid: rows of `x y i j [r]`, or gridgen's `x y [turn]`.
///
/// The output is a polyline for each curve, with the point arrays `GridIndex` and `ArcRadius`, or
/// `Turn`, and with `Line`, by which errors name a row. Piece 0 gets all of it.
class VTKKERF_EXPORT vtkGridBoundaryReader : public vtkPolyDataAlgorithm
{
public:
  static vtkGridBoundaryReader* New();
  vtkTypeMacro(vtkGridBoundaryReader, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  ///@{
  /// A column, by its name or by its number from 1. Empty: by the header, or else by its place.
  /// The field array `Columns` says which were read.
  vtkSetStdStringFromCharMacro(XColumn);
  vtkGetCharFromStdStringMacro(XColumn);
  vtkSetStdStringFromCharMacro(YColumn);
  vtkGetCharFromStdStringMacro(YColumn);
  vtkSetStdStringFromCharMacro(IColumn);
  vtkGetCharFromStdStringMacro(IColumn);
  vtkSetStdStringFromCharMacro(JColumn);
  vtkGetCharFromStdStringMacro(JColumn);
  ///@}

protected:
  vtkGridBoundaryReader();

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string FileName;
  std::string XColumn;
  std::string YColumn;
  std::string IColumn;
  std::string JColumn;
};

#endif
