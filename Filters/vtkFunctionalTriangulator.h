#ifndef vtkFunctionalTriangulator_h
#define vtkFunctionalTriangulator_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

/// Gives each material of a scene a closed surface of nearly equilateral triangles with sharp
/// creases. Under MPI, rank 0 makes all of it.
class VTKKERF_EXPORT vtkFunctionalTriangulator : public vtkPolyDataAlgorithm
{
public:
  static vtkFunctionalTriangulator* New();
  vtkTypeMacro(vtkFunctionalTriangulator, vtkPolyDataAlgorithm);

  /// There are 2^n rays along the longest side of the bounds.
  vtkSetMacro(QuadtreeLevels, int);
  vtkGetMacro(QuadtreeLevels, int);

  /// Halvings along a ray before a root is polished; 0 is QuadtreeLevels + 4.
  vtkSetMacro(RayLevels, int);
  vtkGetMacro(RayLevels, int);

  /// Stops after 0: points, 1: quads, 2: filled, 3: refined, 4: faired or 5: final.
  vtkSetClampMacro(Stage, int, 0, 5);
  vtkGetMacro(Stage, int);

  /// 0: area, 1: edge length, 2: the largest dihedral angle and then the area.
  vtkSetClampMacro(HoleWeight, int, 0, 2);
  vtkGetMacro(HoleWeight, int);

  /// 0: uniform, 1: by inverse edge length, 2: uniform and then towards an even curvature, 3: by
  /// edge length, as published.
  vtkSetClampMacro(FairingWeights, int, 0, 3);
  vtkGetMacro(FairingWeights, int);

  /// The target of the final mesh; 0 is the ray spacing.
  vtkSetMacro(EdgeLength, double);
  vtkGetMacro(EdgeLength, double);

  /// Above 0, edge lengths follow the curvature to keep this distance from the surface.
  vtkSetMacro(MaxDeviation, double);
  vtkGetMacro(MaxDeviation, double);

  /// Whether the final mesh keeps creases and corners.
  vtkSetMacro(SharpFeatures, bool);
  vtkGetMacro(SharpFeatures, bool);

  /// Faces whose normals differ by more degrees meet in a crease.
  vtkSetMacro(FeatureAngle, double);
  vtkGetMacro(FeatureAngle, double);

protected:
  vtkFunctionalTriangulator() = default;

  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  int QuadtreeLevels = 6;
  int RayLevels = 0;
  int Stage = 5;
  int HoleWeight = 1;
  int FairingWeights = 0;
  double EdgeLength = 0.0;
  double MaxDeviation = 0.0;
  bool SharpFeatures = true;
  double FeatureAngle = 25.0;
};

#endif
