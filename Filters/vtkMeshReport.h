#ifndef vtkMeshReport_h
#define vtkMeshReport_h

#include "vtkKerfModule.h"

#include <vtkUnstructuredGridAlgorithm.h>

/// Measures the 3D cells of any unstructured grid, concave polyhedra included.
///
/// Port 0 is the grid with the cell arrays `Volume`, `NonOrthogonality`, `Skewness`, `AspectRatio`
/// and `IsFaulty`. Port 1 is a table of the totals for each material, the faults, and the figures
/// that OpenFOAM's checkMesh would print. Under MPI, both are on rank 0.
class VTKKERF_EXPORT vtkMeshReport : public vtkUnstructuredGridAlgorithm
{
public:
  static vtkMeshReport* New();
  vtkTypeMacro(vtkMeshReport, vtkUnstructuredGridAlgorithm);

protected:
  vtkMeshReport();

  int FillOutputPortInformation(int port, vtkInformation* information) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
};

#endif
