#ifndef vtkAirfoilDomain_h
#define vtkAirfoilDomain_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

/// Turns the outline of an airfoil, whose tail points to +x, into the indexed boundary of an O or C
/// grid for vtkBlockGridGenerator. Under MPI rank 0 gets all of it.
class VTKKERF_EXPORT vtkAirfoilDomain : public vtkPolyDataAlgorithm
{
public:
  static vtkAirfoilDomain* New();
  vtkTypeMacro(vtkAirfoilDomain, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Topologies
  {
    O_GRID,
    C_GRID
  };

  /// Whether the grid lines close around the tail, or run on along a wake.
  vtkSetClampMacro(Topology, int, O_GRID, C_GRID);
  vtkGetMacro(Topology, int);

  /// The distance to the outer boundary, in chords.
  vtkSetMacro(FarField, double);
  vtkGetMacro(FarField, double);

  /// Cells around the airfoil.
  vtkSetMacro(SurfaceCells, int);
  vtkGetMacro(SurfaceCells, int);

  /// Cells from the wall to the outer boundary.
  vtkSetMacro(NormalCells, int);
  vtkGetMacro(NormalCells, int);

  /// Cells along the cut of a C grid; 0 is a quarter of SurfaceCells.
  vtkSetMacro(WakeCells, int);
  vtkGetMacro(WakeCells, int);

  /// Of the SurfaceCells, those across a blunt base; 0 is automatic.
  vtkSetMacro(BaseCells, int);
  vtkGetMacro(BaseCells, int);

  /// In chords. A tail with a smaller gap is closed for a C grid, and opened to this for an O grid.
  vtkSetMacro(MinTailGap, double);
  vtkGetMacro(MinTailGap, double);

  /// In the outline's units; 0 is the chord / 10,000.
  vtkSetMacro(FirstCellHeight, double);
  vtkGetMacro(FirstCellHeight, double);

  /// Whether the wall curves between the outline's points.
  vtkSetMacro(Spline, bool);
  vtkGetMacro(Spline, bool);

protected:
  vtkAirfoilDomain() = default;

  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  int Topology = C_GRID;
  double FarField = 15.0;
  int SurfaceCells = 192;
  int NormalCells = 64;
  int WakeCells = 0;
  int BaseCells = 0;
  double MinTailGap = 2e-5;
  double FirstCellHeight = 0.0;
  bool Spline = true;
};

#endif
