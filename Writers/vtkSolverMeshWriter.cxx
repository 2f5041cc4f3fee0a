#include "vtkSolverMeshWriter.h"

#include "Bridge/Guard.h"
#include "Bridge/Ranks.h"
#include "UnstructuredCgns.h"
#include "Writers/Elements/Decomposition.h"
#include "Writers/Elements/Flattening.h"
#include "Writers/Gmsh/Gmsh.h"
#include "Writers/Modflow/Disu.h"
#include "Writers/Su2/Su2.h"

#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSolverMeshWriter);

void vtkSolverMeshWriter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
  os << indent << "Format: " << this->Format << "\n";
  os << indent << "Flatten: " << this->Flatten << "\n";
  os << indent << "SplitMaterials: " << this->SplitMaterials << "\n";
  os << indent << "Decompose: " << this->Decompose << "\n";
}

int vtkSolverMeshWriter::FillInputPortInformation(int, vtkInformation* information)
{
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkUnstructuredGrid");
  information->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  return 1;
}

vtkTypeBool vtkSolverMeshWriter::ProcessRequest(vtkInformation* request,
                                                vtkInformationVector** inputs,
                                                vtkInformationVector* outputs)
{
  return kerf::requestOwnPiece(request, inputs[0]) ||
         this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkSolverMeshWriter::WriteData()
{
  const auto writeWhole = [&](const kerf::GatheredMesh& whole, kerf::Progress& progress)
  {
    const kerf::NamedMesh& mesh = whole.mesh;
    progress.stage(0.5, 0.7);
    if (this->Format == MODFLOW_DISU)
    {
      return kerf::writeDisu(this->FileName, mesh, whole.gridIds, progress);
    }
    const bool isPlane = mesh.isPlane || (this->Flatten && kerf::hasEmptySides(mesh));
    if (this->Format == CGNS_MESH && !isPlane && !this->Decompose &&
        !kerf::hasOnlyElements(mesh, progress))
    {
      return kerf::writePolyhedralCgns(this->FileName, whole, progress);
    }
    kerf::ElementMesh elements =
      isPlane ? kerf::toPlaneElements(mesh, progress) : kerf::toSolidElements(mesh, progress);
    progress.stage(0.7, 1.0);
    switch (this->Format)
    {
    case SU2_MESH:
      return kerf::writeSu2(this->FileName, elements, this->SplitMaterials, progress);
    case GMSH_MESH:
      return kerf::writeGmsh(this->FileName, elements, progress);
    default:
      return kerf::writeElementCgns(this->FileName, whole, std::move(elements), progress);
    }
  };
  const auto planes =
    this->Format == MODFLOW_DISU ? kerf::PlaneMeshes::Refused : kerf::PlaneMeshes::Accepted;
  const auto write = [&](kerf::Progress& progress)
  {
    kerf::writeNamedMesh(this->GetInput(), planes, progress,
                         [&](const kerf::GatheredMesh& whole) { writeWhole(whole, progress); });
  };
  const bool written = kerf::guarded(this, nullptr, write);
  this->SetErrorCode(written ? vtkErrorCode::NoError : vtkErrorCode::UnknownError);
}
