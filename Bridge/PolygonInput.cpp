#include "Bridge/PolygonInput.h"

#include "Bridge/PolygonOutput.h"
#include "Bridge/SomeCells.h"
#include "Bridge/VtkArrays.h"
#include "Core/Error.h"

#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkGeometryFilter.h>
#include <vtkTriangleStrip.h>

#include <set>

namespace kerf
{
namespace
{

using KeptObjects = std::vector<vtkSmartPointer<vtkObject>>;

vtkSmartPointer<vtkPolyData> flatCellsOf(vtkDataSet* data)
{
  if (auto* polyData = vtkPolyData::SafeDownCast(data))
  {
    return polyData;
  }
  vtkNew<vtkGeometryFilter> surface;
  surface->SetInputData(data);
  surface->MergingOff();
  surface->Update();
  return surface->GetOutput();
}

std::span<const Vec3> viewOfPoints(vtkPolyData* data, KeptObjects& kept)
{
  vtkSmartPointer doubles = vtkDoubleArray::FastDownCast(data->GetPoints()->GetData());
  if (!doubles)
  {
    kept.emplace_back(doubles = vtkSmartPointer<vtkDoubleArray>::New());
    doubles->DeepCopy(data->GetPoints()->GetData());
  }
  return {reinterpret_cast<const Vec3*>(doubles->GetPointer(0)),
          static_cast<std::size_t>(doubles->GetNumberOfTuples())};
}

polygon::CellsView viewOfCells(vtkCellArray* cells, KeptObjects& kept)
{
  if (!cells->IsStorage64Bit())
  {
    vtkNew<vtkCellArray> wide;
    wide->DeepCopy(cells);
    wide->ConvertTo64BitStorage();
    kept.emplace_back(cells = wide);
  }
  const auto view = [](vtkCellArray::ArrayType64* ids)
  { return std::span<const Id>(ids->GetPointer(0), ids->GetNumberOfValues()); };
  return {view(cells->GetOffsetsArray64()), view(cells->GetConnectivityArray64())};
}

/// The polygons, and then the strips' triangles.
vtkSmartPointer<vtkCellArray> facesWithStrips(vtkPolyData* data, std::vector<vtkIdType>& cellOfFace)
{
  auto faces = vtkSmartPointer<vtkCellArray>::New();
  faces->DeepCopy(data->GetPolys());
  vtkIdType cell = data->GetNumberOfVerts() + data->GetNumberOfLines();
  while (std::ssize(cellOfFace) < faces->GetNumberOfCells())
  {
    cellOfFace.push_back(cell++);
  }
  vtkNew<vtkIdList> ids;
  for (vtkIdType strip = 0; strip < data->GetNumberOfStrips(); ++strip)
  {
    data->GetStrips()->GetCellAtId(strip, ids);
    vtkTriangleStrip::DecomposeStrip(static_cast<int>(ids->GetNumberOfIds()), ids->GetPointer(0),
                                     faces);
    cellOfFace.resize(faces->GetNumberOfCells(), cell++);
  }
  return faces;
}

} // namespace

PolygonInput::PolygonInput(vtkDataObject* data, const std::string& name)
{
  const std::vector<vtkDataSet*> leaves = vtkCompositeDataSet::GetDataSets(data);
  for (std::size_t leaf = 0; leaf < leaves.size(); ++leaf)
  {
    if (leaves[leaf]->GetNumberOfPoints() > 0)
    {
      addBlock(withoutGhostCells(flatCellsOf(leaves[leaf])),
               leaves.size() > 1 ? fmt::format("{}, block {}", name, leaf) : name);
    }
  }
}

void PolygonInput::addBlock(vtkSmartPointer<vtkPolyData> data, std::string name)
{
  if (data->GetNumberOfCells() == data->GetNumberOfVerts())
  {
    return;
  }
  Storage& storage = m_storage.emplace_back(Storage{std::move(data)});
  vtkPolyData* source = storage.data;
  vtkSmartPointer faces = source->GetPolys();
  if (source->GetNumberOfStrips() > 0)
  {
    storage.converted.emplace_back(faces = facesWithStrips(source, storage.cellOfFace));
  }
  m_blocks.push_back({.name = std::move(name),
                      .points = viewOfPoints(source, storage.converted),
                      .lines = viewOfCells(source->GetLines(), storage.converted),
                      .faces = viewOfCells(faces, storage.converted),
                      .singlePrecision = source->GetPoints()->GetDataType() == VTK_FLOAT});
}

void PolygonInput::findFeatures(const std::string& arrayName, bool linesApart)
{
  FeatureOfValue known;
  for (std::size_t block = 0; block < m_blocks.size(); ++block)
  {
    vtkCellData* arrays = m_storage[block].data->GetCellData();
    vtkAbstractArray* keys = arrays->GetAbstractArray(arrayName.c_str());
    if (arrayName.empty())
    {
      known.clear();
      keys =
        arrays->GetAbstractArray(arrays->HasArray(featureIdName) ? featureIdName : polygonIdName);
    }
    else if (keys == nullptr || keys->GetNumberOfComponents() != 1)
    {
      throw InputError("{} has no cell array \"{}\" with one value a cell. Check FeatureArray.",
                       m_blocks[block].name, arrayName);
    }
    findFeaturesIn(block, keys, linesApart, known);
  }
}

void PolygonInput::keepCellsApart()
{
  for (std::size_t block = 0; block < m_blocks.size(); ++block)
  {
    FeatureOfValue known;
    findFeaturesIn(block, nullptr, true, known);
  }
}

void PolygonInput::findFeaturesIn(std::size_t block, vtkAbstractArray* keys, bool linesApart,
                                  FeatureOfValue& known)
{
  Storage& storage = m_storage[block];
  const vtkIdType firstLine = storage.data->GetNumberOfVerts();
  const std::size_t lineCount = m_blocks[block].lines.size();
  for (std::size_t k = 0; k < lineCount + m_blocks[block].faces.size(); ++k)
  {
    const vtkIdType cell = k < lineCount || storage.cellOfFace.empty()
                             ? firstLine + static_cast<vtkIdType>(k)
                             : storage.cellOfFace[k - lineCount];
    vtkVariant key =
      keys != nullptr ? keys->GetVariantValue(cell) : (k < lineCount && !linesApart ? -1 : cell);
    if ((key.IsDouble() || key.IsFloat()) && std::isnan(key.ToDouble()))
    {
      key = vtkVariant(); // NaN has no place in an order.
    }
    const auto [feature, isNew] = known.try_emplace(key, m_features.size());
    if (isNew)
    {
      m_features.push_back({storage.data, cell});
    }
    storage.featureOfCell.push_back(feature->second);
  }
  m_blocks[block].featureOfCell = storage.featureOfCell;
}

std::vector<vtkAbstractArray*> PolygonInput::attributeArrays() const
{
  std::set<std::string> taken = {featureIdName, polygonIdName, isHoleName,
                                 vtkDataSetAttributes::GhostArrayName()};
  std::vector<vtkAbstractArray*> found;
  for (const Storage& storage : m_storage)
  {
    vtkCellData* arrays = storage.data->GetCellData();
    for (int k = 0; k < arrays->GetNumberOfArrays(); ++k)
    {
      if (const char* name = arrays->GetArrayName(k); name != nullptr && taken.insert(name).second)
      {
        found.push_back(arrays->GetAbstractArray(k));
      }
    }
  }
  return found;
}

std::string PolygonInput::coordinateSystem() const
{
  const std::vector<std::string> systems = coordinateSystems();
  return systems.empty() ? std::string() : systems.front();
}

std::vector<std::string> PolygonInput::coordinateSystems() const
{
  std::vector<std::string> systems;
  for (const Storage& storage : m_storage)
  {
    std::ranges::copy(fieldStrings(storage.data, coordinateSystemName),
                      std::back_inserter(systems));
  }
  return systems;
}

} // namespace kerf
