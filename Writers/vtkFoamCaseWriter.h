#ifndef vtkFoamCaseWriter_h
#define vtkFoamCaseWriter_h

#include "vtkKerfModule.h"

#include <vtkWriter.h>

#include <string>

/// Writes the 3D cells of an unstructured grid as the mesh of an OpenFOAM case.
///
/// The case is the folder of `FileName`. The cell array `Material` becomes cell zones, and the
/// field arrays that docs/named-meshes.md lists become patches and face zones. Under MPI it writes
/// one serial case, or a folder for each rank.
class VTKKERF_EXPORT vtkFoamCaseWriter : public vtkWriter
{
public:
  static vtkFoamCaseWriter* New();
  vtkTypeMacro(vtkFoamCaseWriter, vtkWriter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// VTK_BINARY, the default, or VTK_ASCII.
  vtkSetClampMacro(FileType, int, VTK_ASCII, VTK_BINARY);
  vtkGetMacro(FileType, int);

  /// 0: the whole mesh in constant/polyMesh, or 1: each rank's cells in its folder processorN.
  vtkSetClampMacro(CaseType, int, 0, 1);
  vtkGetMacro(CaseType, int);

  vtkTypeBool ProcessRequest(vtkInformation*, vtkInformationVector**,
                             vtkInformationVector*) override;

protected:
  vtkFoamCaseWriter() = default;

  int FillInputPortInformation(int port, vtkInformation* information) override;
  void WriteData() override;

private:
  std::string FileName;
  int FileType = VTK_BINARY;
  int CaseType = 0;
};

#endif
