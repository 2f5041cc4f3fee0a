#include "vtkAseWriter.h"

#include "Bridge/Guard.h"
#include "Bridge/Materials.h"
#include "Bridge/Ranks.h"
#include "Bridge/SomeCells.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkTriangles.h"
#include "Core/Error.h"
#include "Writers/Ase/Ase.h"

#include <vtkCellData.h>
#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

#include <map>
#include <numeric>

vtkStandardNewMacro(vtkAseWriter);

namespace
{

/// Gives an object the points that its triangles use, in their old order.
void takeUsedPoints(kerf::AseObject& object, const kerf::LargeVector<kerf::Vec3>& points)
{
  kerf::surface::TriangleMesh mesh = {
    points, {object.triangles.begin(), object.triangles.end()}, {}};
  kerf::surface::dropUnusedPoints(mesh);
  object.points.assign(mesh.points.begin(), mesh.points.end());
  object.triangles.assign(mesh.triangles.begin(), mesh.triangles.end());
}

/// Makes an empty object for each pair of a material and a patch. Returns that of each cell.
std::vector<std::size_t> sortIntoObjects(vtkPolyData* data, const std::vector<vtkIdType>& cells,
                                         std::vector<kerf::AseObject>& objects)
{
  const kerf::CellMaterials materials = kerf::materialsOf(data, cells);
  const std::vector<std::string> patchNames = kerf::fieldStrings(data, "PatchNames");
  vtkDataArray* patches = data->GetCellData()->GetArray("Patch");
  using Key = std::pair<std::int32_t, std::int32_t>; // -1 stands for none.
  const auto keyOf = [&](std::size_t item)
  {
    const double patch = patches != nullptr ? patches->GetComponent(cells[item], 0) : -1;
    return Key(materials.ofCell.empty() ? -1 : materials.ofCell[item],
               patch >= 0 && patch < std::ssize(patchNames) ? static_cast<std::int32_t>(patch)
                                                            : -1);
  };
  std::map<Key, std::size_t> objectOfKey;
  for (std::size_t item = 0; item < cells.size(); ++item)
  {
    objectOfKey[keyOf(item)];
  }
  for (auto& [key, object] : objectOfKey)
  {
    object = objects.size();
    const std::string material = key.first < 0 ? "" : materials.names[key.first];
    const std::string name = key.second < 0 ? material : patchNames[key.second];
    objects.push_back({name.empty() ? "surface" : name, {}, {}, material});
  }
  objects.resize(std::max<std::size_t>(objects.size(), 1), {"surface", {}, {}});
  std::vector<std::size_t> objectOfItem(cells.size());
  for (std::size_t item = 0; item < cells.size(); ++item)
  {
    objectOfItem[item] = objectOfKey[keyOf(item)];
  }
  return objectOfItem;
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
  std::vector<kerf::AseObject> objects;
  const std::vector<std::size_t> objectOfItem = sortIntoObjects(data, cells, objects);
  const auto objectOf = [&](std::size_t item)
  { return &objects[cells.empty() ? 0 : objectOfItem[item]]; };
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
      [&]
      {
        whole != nullptr
          ? kerf::writeAse(this->FileName, aseObjectsOf(kerf::withoutGhostCells(whole)))
          : void();
      });
  };
  const bool written = kerf::guarded(this, nullptr, gatherAndWrite);
  this->SetErrorCode(written ? vtkErrorCode::NoError : vtkErrorCode::UnknownError);
}
