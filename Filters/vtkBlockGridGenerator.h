#ifndef vtkBlockGridGenerator_h
#define vtkBlockGridGenerator_h

#include "vtkKerfModule.h"

#include <vtkMultiBlockDataSetAlgorithm.h>

#include <string>
#include <utility>
#include <vector>

/// Makes a block-structured grid without a folded cell from the boundary of a plane domain.
///
/// The input is polylines with `GridIndex` and `ArcRadius` or with `Turn`, a table with such
/// columns, or a plain outline. Port 0 is the right-handed structured blocks, and port 1 is one
/// unstructured grid with its cuts welded. Under MPI rank 0 gets all of both.
class VTKKERF_EXPORT vtkBlockGridGenerator : public vtkMultiBlockDataSetAlgorithm
{
public:
  static vtkBlockGridGenerator* New();
  vtkTypeMacro(vtkBlockGridGenerator, vtkMultiBlockDataSetAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Smoothings
  {
    NO_SMOOTHING,
    OPTIMAL
  };
  enum Splittings
  {
    FEWEST_BLOCKS,
    AS_PUBLISHED
  };
  enum Mirrors
  {
    NO_MIRROR,
    MIRROR_X_AXIS,
    MIRROR_Y_AXIS,
    MIRROR_BOTH_AXES
  };
  enum Sweeps
  {
    NO_SWEEP,
    EXTRUDE,
    REVOLVE
  };

  /// For a boundary without indices; 0 is automatic.
  vtkSetMacro(CellSize, double);
  vtkGetMacro(CellSize, double);

  /// For a marked outline: the cells that i and j span. Where it is 0, CellSize decides.
  vtkSetVector2Macro(CellCounts, int);
  vtkGetVector2Macro(CellCounts, int);

  /// AS_PUBLISHED splits along both index directions, and again where the initial grid folds.
  vtkSetClampMacro(Splitting, int, FEWEST_BLOCKS, AS_PUBLISHED);
  vtkGetMacro(Splitting, int);

  /// Without smoothing, the result is the unfolded initial grid.
  vtkSetClampMacro(Smoothing, int, NO_SMOOTHING, OPTIMAL);
  vtkGetMacro(Smoothing, int);

  /// Adds the reflection in an axis, before any sweep.
  vtkSetClampMacro(Mirror, int, NO_MIRROR, MIRROR_BOTH_AXES);
  vtkGetMacro(Mirror, int);

  /// Turns the plane grid into a solid one.
  vtkSetClampMacro(Sweep, int, NO_SWEEP, REVOLVE);
  vtkGetMacro(Sweep, int);

  /// Cells along k; 0 is one for an extrusion, and one for each 10 degrees of a revolution.
  vtkSetMacro(SweepCells, int);
  vtkGetMacro(SweepCells, int);

  /// Of an extrusion along +z; 0 makes the cells about as deep as they are wide.
  vtkSetMacro(Depth, double);
  vtkGetMacro(Depth, double);

  /// 0 is the x axis, and 1 the y axis.
  vtkSetClampMacro(RevolveAxis, int, 0, 1);
  vtkGetMacro(RevolveAxis, int);

  /// In degrees.
  vtkSetMacro(RevolveAngle, double);
  vtkGetMacro(RevolveAngle, double);

  /// A larger grid is refused before it is made.
  vtkSetMacro(MaxCells, vtkIdType);
  vtkGetMacro(MaxCells, vtkIdType);

  /// Tables of a patch's name, which may hold `*` and `?`, and what it gets. A later row wins.
  /// Types and groups go by the new names.
  void AddPatchRename(const char* name, const char* newName);
  void ClearPatchRenames();
  void AddPatchType(const char* name, const char* type);
  void ClearPatchTypes();
  void AddPatchGroup(const char* name, const char* group);
  void ClearPatchGroups();

protected:
  vtkBlockGridGenerator();

  int FillInputPortInformation(int port, vtkInformation* information) override;
  int FillOutputPortInformation(int port, vtkInformation* information) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  using Table = std::vector<std::pair<std::string, std::string>>;
  void AddRow(Table& table, const char* name, const char* value);
  void ClearRows(Table& table);

  Table PatchRenames;
  Table PatchTypes;
  Table PatchGroups;
  double CellSize = 0.0;
  int CellCounts[2] = {0, 0};
  int Splitting = FEWEST_BLOCKS;
  int Smoothing = OPTIMAL;
  int Mirror = NO_MIRROR;
  int Sweep = NO_SWEEP;
  int SweepCells = 0;
  double Depth = 0.0;
  int RevolveAxis = 0;
  double RevolveAngle = 360.0;
  vtkIdType MaxCells = 20000000;
};

#endif
