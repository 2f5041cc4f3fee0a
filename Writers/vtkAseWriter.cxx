#include "vtkAseWriter.h"

#include "Bridge/Guard.h"
#include "Bridge/Materials.h"
#include "Bridge/Ranks.h"
#include "Bridge/VtkTriangles.h"
#include "Core/Error.h"
#include "Writers/Ase/Ase.h"

#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

#include <numeric>

vtkStandardNewMacro(vtkAseWriter);

namespace
{

/// Gives an object the points that its triangles use, in their old order.
void takeUsedPoints(kerf::AseObject& object, const std::vector<kerf::Vec3>& points)
{
  kerf::surface::TriangleMesh mesh = {points, std::move(object.triangles), {}};
  kerf::surface::dropUnusedPoints(mesh);
  object.points.assign(mesh.points.begin(), mesh.points.end());
  object.triangles = std::move(mesh.triangles);
}

std::vector<kerf::AseObject> aseObjectsOf(vtkPolyData* data)
{
  std::vector<vtkIdType> cells;
  const kerf::surface::TriangleMesh mesh = kerf::trianglesOf(data, cells);
  if (mesh.points.empty())
  {
    throw kerf::InputError("The input is empty, so there is nothing to write.");
  }
  if (mesh.triangles.empty() && data->GetNumberOfVerts() == data->GetNumberOfPoints())
  {
    cells.resize(mesh.points.size());
    std::iota(cells.begin(), cells.end(), 0);
  }
  const kerf::CellMaterials materials = kerf::materialsOf(data, cells);
  std::vector<kerf::AseObject> objects(std::max<std::size_t>(1, materials.names.size()));
  for (std::size_t index = 0; index < objects.size(); ++index)
  {
    objects[index].name = materials.names.empty() ? "surface" : materials.names[index];
  }
  const auto objectOf = [&](std::size_t item)
  { return &objects[materials.ofCell.empty() ? 0 : materials.ofCell[item]]; };
  for (std::size_t index = 0; index < mesh.triangles.size(); ++index)
  {
    objectOf(index)->triangles.push_back(mesh.triangles[index]);
  }
  for (std::size_t point = 0; point < mesh.points.size() && mesh.triangles.empty(); ++point)
  {
    objectOf(point)->points.push_back(mesh.points[point]);
  }
  for (std::size_t index = 0; index < objects.size() && !mesh.triangles.empty(); ++index)
  {
    takeUsedPoints(objects[index], mesh.points);
  }
  return objects;
}

} // namespace

int vtkAseWriter::FillInputPortInformation(int, vtkInformation* info)
{
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkPolyData");
  return 1;
}

vtkTypeBool vtkAseWriter::ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                                         vtkInformationVector* outputs)
{
  return kerf::requestOwnPiece(request, inputs[0]) ||
         this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkAseWriter::WriteData()
{
  const auto gatherAndWrite = [&](kerf::Progress&)
  {
    const auto whole = kerf::gatherToFirstRank(vtkPolyData::SafeDownCast(this->GetInput()));
    kerf::agreeOnErrors(
      [&] { whole != nullptr ? kerf::writeAse(this->FileName, aseObjectsOf(whole)) : void(); });
  };
  const bool written = kerf::guarded(this, nullptr, gatherAndWrite);
  this->SetErrorCode(written ? vtkErrorCode::NoError : vtkErrorCode::UnknownError);
}
