#ifndef vtkCutCellMesher_h
#define vtkCutCellMesher_h

#include "vtkKerfModule.h"

#include <vtkUnstructuredGridAlgorithm.h>

#include <array>
#include <memory>
#include <string>
#include <vector>

class vtkPolyData;

namespace kerf
{
struct CutCellOptions;
class MesherInput;
class MesherOutput;
} // namespace kerf

/// Meshes scenes, surfaces, horizons or an image with an octree whose cells are cut along the
/// boundaries and interfaces of any number of materials.
///
/// Input port 0 takes the geometry, and port 1 the optional regions to refine; both take several
/// connections. Output port 0 is the volume mesh, and port 1 its boundary and interfaces.
/// Under MPI each rank makes its own part.
class VTKKERF_EXPORT vtkCutCellMesher : public vtkUnstructuredGridAlgorithm
{
public:
  static vtkCutCellMesher* New();
  vtkTypeMacro(vtkCutCellMesher, vtkUnstructuredGridAlgorithm);

  /// The edge of the largest cells; 0 is a sixteenth of the geometry's longest side.
  vtkSetMacro(BaseCellSize, double);
  vtkGetMacro(BaseCellSize, double);

  /// Multiplies that edge along x, y and z.
  vtkSetVector3Macro(CellAspect, double);
  vtkGetVector3Macro(CellAspect, double);

  /// Halvings of the cells that a boundary or an interface crosses.
  vtkSetMacro(BoundaryLevel, int);
  vtkGetMacro(BoundaryLevel, int);

  /// Further halvings allowed at thin parts, junctions and tight curvature.
  vtkSetMacro(ExtraLevels, int);
  vtkGetMacro(ExtraLevels, int);

  /// Gives a patch or a material a BoundaryLevel of its own.
  void AddPatchLevel(const char* name, int level);
  void ClearPatchLevels();

  /// Cells that touch one of the regions at input port 1 reach RefinementLevel.
  void RemoveAllRefinementRegions();
  vtkSetMacro(RefinementLevel, int);
  vtkGetMacro(RefinementLevel, int);

  /// One level for each of those regions, in the place of RefinementLevel.
  void AddRefinementLevel(int level);
  void ClearRefinementLevels();

  /// Cells within a distance of the geometry reach a level.
  void AddDistanceLevel(double distance, double level);
  void ClearDistanceLevels();

  /// The least number of cells of each level before the next coarser one.
  vtkSetMacro(CellsBetweenLevels, int);
  vtkGetMacro(CellsBetweenLevels, int);

  /// The box to fill exactly, as xmin, xmax, ymin, ymax, zmin, zmax. All 0 is automatic.
  vtkSetVector6Macro(Bounds, double);
  vtkGetVector6Macro(Bounds, double);

  /// Meshes 0: the materials, 1: the outside, or 2: both.
  vtkSetClampMacro(Region, int, 0, 2);
  vtkGetMacro(Region, int);

  /// Surfaces are 0: solids, 1: horizons, or 2: walls that enclose the materials together.
  vtkSetClampMacro(SurfaceRole, int, 0, 2);
  vtkGetMacro(SurfaceRole, int);

  /// With any such point, only the connected regions that hold one are meshed, whatever Region
  /// says.
  void AddKeepPoint(double x, double y, double z);
  void ClearKeepPoints();

  /// For each of those points, a new name for the material that it lies in, or an empty one.
  void AddKeepPointName(const char* name);
  void ClearKeepPointNames();

  /// For walls: whether the sides of Bounds close rooms too.
  vtkSetMacro(BoundsAreWalls, bool);
  vtkGetMacro(BoundsAreWalls, bool);

  /// Whether each lid over an open end is a patch: lid1, lid2 and so on, the largest first.
  vtkSetMacro(NameLids, bool);
  vtkGetMacro(NameLids, bool);

  /// Tables of patches. A name may hold * and ?, and a later row wins. The other tables use the
  /// new names.
  void AddPatchRename(const char* name, const char* newName);
  void ClearPatchRenames();
  void AddPatchType(const char* name, const char* type);
  void ClearPatchTypes();
  void AddPatchGroup(const char* name, const char* group);
  void ClearPatchGroups();

  /// 1 to 3 for a plane mesh that is one cell thick along x, y or z. 0 for a mesh in space.
  vtkSetClampMacro(EmptyAxis, int, 0, 3);
  vtkGetMacro(EmptyAxis, int);

  /// Along the axes where it is not 0, the opposite sides of the box match face for face.
  vtkSetVector3Macro(Periodic, int);
  vtkGetVector3Macro(Periodic, int);

  /// The number of prism layers on every wall and baffle.
  vtkSetMacro(Layers, int);
  vtkGetMacro(Layers, int);

  /// Gives a patch, or the walls of a material, a number of its own.
  void AddPatchLayers(const char* name, int layers);
  void ClearPatchLayers();

  /// 0 makes the layers half a wall cell thick in all.
  vtkSetMacro(FirstLayerHeight, double);
  vtkGetMacro(FirstLayerHeight, double);

  /// Unless 0, sets the first height in the place of FirstLayerHeight: the centres of the cells at
  /// the wall get about this y+ in a flow of that speed, length and kinematic viscosity.
  vtkSetMacro(YPlus, double);
  vtkGetMacro(YPlus, double);
  vtkSetMacro(FlowSpeed, double);
  vtkGetMacro(FlowSpeed, double);
  vtkSetMacro(FlowLength, double);
  vtkGetMacro(FlowLength, double);
  vtkSetMacro(Viscosity, double);
  vtkGetMacro(Viscosity, double);

  /// The height of each layer over that of the one before.
  vtkSetMacro(LayerGrowth, double);
  vtkGetMacro(LayerGrowth, double);

  /// The values of a scalar image that separate materials. With none, its values are labels.
  void AddThreshold(double value);
  void ClearThresholds();

  /// Whether creases and corners are kept.
  vtkSetMacro(SharpFeatures, bool);
  vtkGetMacro(SharpFeatures, bool);

  /// Faces whose normals differ by more degrees meet in a crease.
  vtkSetMacro(FeatureAngle, double);
  vtkGetMacro(FeatureAngle, double);

  /// The most degrees between a face's normal and the line that joins its cells' centres.
  vtkSetMacro(MaxNonOrthogonality, double);
  vtkGetMacro(MaxNonOrthogonality, double);

  /// The most by which that line may miss the face's centre, as OpenFOAM measures it.
  vtkSetMacro(MaxSkewness, double);
  vtkGetMacro(MaxSkewness, double);

  /// Smaller cells are merged into a neighbour where those limits allow. 0 keeps the plain cut
  /// cells, which are held to no limit.
  vtkSetMacro(MinVolumeFraction, double);
  vtkGetMacro(MinVolumeFraction, double);

  /// 0: hexahedra and polyhedra, or 1: the polyhedra decomposed into pyramids and tetrahedra.
  vtkSetClampMacro(CellShapes, int, 0, 1);
  vtkGetMacro(CellShapes, int);

  /// A mesh of more cells is refused.
  vtkSetMacro(MaxCells, vtkIdType);
  vtkGetMacro(MaxCells, vtkIdType);

  /// The data of output port 1.
  vtkPolyData* GetSurfaceOutput();

protected:
  vtkCutCellMesher();
  ~vtkCutCellMesher() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  [[nodiscard]] kerf::CutCellOptions CollectOptions() const;

  double BaseCellSize = 0.0;
  double CellAspect[3] = {1.0, 1.0, 1.0};
  int BoundaryLevel = 2;
  int ExtraLevels = 1;
  std::vector<std::pair<std::string, int>> PatchLevels;
  int RefinementLevel = 2;
  std::vector<int> RefinementLevels;
  std::vector<std::pair<double, double>> DistanceLevels;
  int CellsBetweenLevels = 1;
  double Bounds[6] = {};
  int Region = 0;
  int SurfaceRole = 0;
  std::vector<std::array<double, 3>> KeepPoints;
  std::vector<std::string> KeepPointNames;
  bool BoundsAreWalls = false;
  bool NameLids = false;
  std::vector<std::pair<std::string, std::string>> PatchRenames;
  std::vector<std::pair<std::string, std::string>> PatchTypes;
  std::vector<std::pair<std::string, std::string>> PatchGroups;
  int EmptyAxis = 0;
  int Periodic[3] = {};
  int Layers = 0;
  std::vector<std::pair<std::string, int>> PatchLayers;
  double FirstLayerHeight = 0.0;
  double YPlus = 0.0;
  double FlowSpeed = 1.0;
  double FlowLength = 1.0;
  double Viscosity = 1.5e-5;
  double LayerGrowth = 1.2;
  std::vector<double> Thresholds;
  bool SharpFeatures = true;
  double FeatureAngle = 25.0;
  double MaxNonOrthogonality = 65.0;
  double MaxSkewness = 3.5;
  double MinVolumeFraction = 0.01;
  int CellShapes = 0;
  vtkIdType MaxCells = 30000000;
  std::unique_ptr<kerf::MesherInput> Geometry;
  std::unique_ptr<kerf::MesherOutput> LastMesh;
  std::pair<std::size_t, int>
    BasisOfLastMesh; ///< The version of the geometry, and the ghost layers.
};

#endif
