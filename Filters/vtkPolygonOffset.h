#ifndef vtkPolygonOffset_h
#define vtkPolygonOffset_h

#include "vtkKerfModule.h"

#include <vtkPolyDataAlgorithm.h>

#include <string>

/// Grows or shrinks the regions in a plane, and widens open lines.
///
/// The input and the output are as for vtkPolygonBoolean, whose numbers `FillRule` and `OutputAs`
/// take. Under MPI, rank 0 gets all of the output.
class VTKKERF_EXPORT vtkPolygonOffset : public vtkPolyDataAlgorithm
{
public:
  static vtkPolygonOffset* New();
  vtkTypeMacro(vtkPolygonOffset, vtkPolyDataAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Joins
  {
    ROUND_JOIN,
    MITER_JOIN,
    BEVEL_JOIN
  };

  enum LineEnds
  {
    AUTO_ENDS,
    ROUND_ENDS,
    SQUARE_ENDS,
    FLAT_ENDS
  };

  /// Positive grows, and negative shrinks. A line becomes twice this wide.
  vtkSetMacro(Distance, double);
  vtkGetMacro(Distance, double);

  vtkSetClampMacro(Join, int, ROUND_JOIN, BEVEL_JOIN);
  vtkGetMacro(Join, int);

  /// AUTO_ENDS are round, square or flat, for a round, miter or bevel join.
  vtkSetClampMacro(Ends, int, AUTO_ENDS, FLAT_ENDS);
  vtkGetMacro(Ends, int);

  /// A miter is cut off this many times the distance from its vertex.
  vtkSetMacro(MiterLimit, double);
  vtkGetMacro(MiterLimit, double);

  /// The edges in a quarter of a circle.
  vtkSetMacro(ArcSegments, int);
  vtkGetMacro(ArcSegments, int);

  /// Widens closed lines and the outlines of polygons too, in place of filling them.
  vtkSetMacro(InputIsLines, bool);
  vtkGetMacro(InputIsLines, bool);
  vtkBooleanMacro(InputIsLines, bool);

  vtkSetClampMacro(FillRule, int, 0, 4);
  vtkGetMacro(FillRule, int);

  vtkSetClampMacro(OutputAs, int, 0, 1);
  vtkGetMacro(OutputAs, int);

  /// Offsets each feature on its own, carries its cell arrays, and adds `FeatureId`.
  vtkSetMacro(KeepFeatures, bool);
  vtkGetMacro(KeepFeatures, bool);
  vtkBooleanMacro(KeepFeatures, bool);

  /// The cell array whose values tell features apart.
  vtkSetStdStringFromCharMacro(FeatureArray);
  vtkGetCharFromStdStringMacro(FeatureArray);

protected:
  vtkPolygonOffset() = default;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  double Distance = 0.0;
  int Join = ROUND_JOIN;
  int Ends = AUTO_ENDS;
  double MiterLimit = 5.0;
  int ArcSegments = 16;
  bool InputIsLines = false;
  int FillRule = 0;
  int OutputAs = 0;
  bool KeepFeatures = false;
  std::string FeatureArray;
};

#endif
