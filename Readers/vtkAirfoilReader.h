#ifndef vtkAirfoilReader_h
#define vtkAirfoilReader_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <string>

/// Reads an airfoil in Selig's or Lednicer's order, told apart by content.
///
/// The output is one closed polyline from the tail over the top, with the field array `Title`.
/// Piece 0 gets all of it.
class VTKKERF_EXPORT vtkAirfoilReader : public vtkPolyDataAlgorithm
{
public:
  static vtkAirfoilReader* New();
  vtkTypeMacro(vtkAirfoilReader, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// Whether the file is an airfoil. If not, ParaView offers it to its other readers.
  int CanReadFile(const char* path);

protected:
  vtkAirfoilReader();

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::string FileName;
};

#endif
