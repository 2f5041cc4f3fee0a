#ifndef vtkHoleFiller_h
#define vtkHoleFiller_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

/// Fills the holes of a surface with patches that match its density and curvature, and marks them
/// in the cell array IsPatch. What is there stays as it is. Under MPI, rank 0 gets the whole.
class VTKKERF_EXPORT vtkHoleFiller : public vtkPolyDataAlgorithm
{
public:
  static vtkHoleFiller* New();
  vtkTypeMacro(vtkHoleFiller, vtkPolyDataAlgorithm);

  /// 0: nested rims are joined by rings, and no lid is laid on the surface itself. 1: each rim
  /// gets a lid.
  vtkSetClampMacro(Holes, int, 0, 1);
  vtkGetMacro(Holes, int);

  /// Holes of a greater diameter stay open; 0 is no limit.
  vtkSetMacro(MaxHoleSize, double);
  vtkGetMacro(MaxHoleSize, double);

  /// Whether patches get points of their own, as dense as those round them.
  vtkSetMacro(Refine, bool);
  vtkGetMacro(Refine, bool);

  /// Whether those points move so that a patch continues the surface smoothly.
  vtkSetMacro(Fair, bool);
  vtkGetMacro(Fair, bool);

  /// 0: area, 1: edge length, 2: the largest dihedral angle and then the area.
  vtkSetClampMacro(HoleWeight, int, 0, 2);
  vtkGetMacro(HoleWeight, int);

  /// 0: uniform, 1: by inverse edge length, 2: uniform and then towards an even curvature, 3: by
  /// edge length, as published.
  vtkSetClampMacro(FairingWeights, int, 0, 3);
  vtkGetMacro(FairingWeights, int);

protected:
  vtkHoleFiller() = default;

  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  int Holes = 0;
  double MaxHoleSize = 0.0;
  bool Refine = true;
  bool Fair = true;
  int HoleWeight = 2;
  int FairingWeights = 2;
};

#endif
