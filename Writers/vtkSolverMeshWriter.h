#ifndef vtkSolverMeshWriter_h
#define vtkSolverMeshWriter_h

#include "vtkKerfModule.h"

#include <vtkWriter.h>

#include <string>

/// Writes an unstructured grid, with its materials and patches, for SU2, Gmsh, CGNS or MODFLOW 6.
///
/// docs/named-meshes.md lists the arrays that it reads. Under MPI it writes one file.
class VTKKERF_EXPORT vtkSolverMeshWriter : public vtkWriter
{
public:
  static vtkSolverMeshWriter* New();
  vtkTypeMacro(vtkSolverMeshWriter, vtkWriter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  enum Formats
  {
    SU2_MESH,
    GMSH_MESH,
    CGNS_MESH,
    MODFLOW_DISU
  };
  vtkSetClampMacro(Format, int, SU2_MESH, MODFLOW_DISU);
  vtkGetMacro(Format, int);

  /// Whether a mesh that is one cell thick, between `empty` patches, is written in 2D.
  /// It has no effect for MODFLOW.
  vtkSetMacro(Flatten, bool);
  vtkGetMacro(Flatten, bool);

  /// For SU2: whether each material is a zone of a multizone mesh.
  vtkSetMacro(SplitMaterials, bool);
  vtkGetMacro(SplitMaterials, bool);

  /// For CGNS: whether polyhedra are split into standard elements, as they are for SU2 and Gmsh.
  vtkSetMacro(Decompose, bool);
  vtkGetMacro(Decompose, bool);

  vtkTypeBool ProcessRequest(vtkInformation*, vtkInformationVector**,
                             vtkInformationVector*) override;

protected:
  vtkSolverMeshWriter() = default;

  int FillInputPortInformation(int port, vtkInformation* information) override;
  void WriteData() override;

private:
  std::string FileName;
  int Format = SU2_MESH;
  bool Flatten = true;
  bool SplitMaterials = true;
  bool Decompose = false;
};

#endif
