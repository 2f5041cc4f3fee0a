#ifndef vtkPolygonBoolean_h
#define vtkPolygonBoolean_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <string>

/// The union, intersection, difference or xor of two regions in one plane.
///
/// Port 0 takes the input and the optional port 1 the clip: polygons, closed polylines, or segments
/// that chain into loops, in any number of blocks. The output has the cell arrays `PolygonId` and,
/// on contours, `IsHole`. Under MPI, rank 0 gets all of it.
class VTKKERF_EXPORT vtkPolygonBoolean : public vtkPolyDataAlgorithm
{
public:
  static vtkPolygonBoolean* New();
  vtkTypeMacro(vtkPolygonBoolean, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Operations
  {
    UNION,
    INTERSECTION,
    DIFFERENCE,
    XOR
  };

  enum FillRules
  {
    AUTO,
    NON_ZERO,
    EVEN_ODD,
    POSITIVE,
    NEGATIVE
  };

  enum OutputForms
  {
    FILLED,
    CONTOURS
  };

  void SetClipConnection(vtkAlgorithmOutput* clip) { this->SetInputConnection(1, clip); }
  void SetClipData(vtkDataObject* clip) { this->SetInputDataObject(1, clip); }

  vtkSetClampMacro(Operation, int, UNION, XOR);
  vtkGetMacro(Operation, int);

  /// AUTO unites polygon cells whatever their direction, and fills loops of lines even-odd.
  vtkSetClampMacro(FillRule, int, AUTO, NEGATIVE);
  vtkGetMacro(FillRule, int);

  /// The input holds paths. The output is their parts inside the clip for an INTERSECTION, and
  /// otherwise those outside it, with their cell arrays and `FeatureId`.
  vtkSetMacro(InputIsLines, bool);
  vtkGetMacro(InputIsLines, bool);
  vtkBooleanMacro(InputIsLines, bool);

  /// Carries the point arrays of both inputs, and interpolates them at new points.
  vtkSetMacro(PassPointArrays, bool);
  vtkGetMacro(PassPointArrays, bool);
  vtkBooleanMacro(PassPointArrays, bool);

  vtkSetClampMacro(OutputAs, int, FILLED, CONTOURS);
  vtkGetMacro(OutputAs, int);

  /// Treats each feature of the input on its own, carries its cell arrays, and adds `FeatureId`.
  vtkSetMacro(KeepFeatures, bool);
  vtkGetMacro(KeepFeatures, bool);
  vtkBooleanMacro(KeepFeatures, bool);

  /// The cell array whose values tell features apart. If empty: `FeatureId`, or else `PolygonId`,
  /// or else each polygon cell is a feature.
  vtkSetStdStringFromCharMacro(FeatureArray);
  vtkGetCharFromStdStringMacro(FeatureArray);

protected:
  vtkPolygonBoolean();

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  int Operation = UNION;
  int FillRule = AUTO;
  bool InputIsLines = false;
  bool PassPointArrays = true;
  int OutputAs = FILLED;
  bool KeepFeatures = false;
  std::string FeatureArray;
};

#endif
