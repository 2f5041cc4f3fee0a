#include "Bridge/InputArrays.h"

#include "Core/Parallel.h"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>

namespace kerf
{
namespace
{

/// All but the mesher's own, and VTK's bookkeeping.
std::vector<vtkAbstractArray*> arraysToCarry(vtkPolyData* data, int association)
{
  std::vector<vtkAbstractArray*> arrays;
  vtkDataSetAttributes* all = data->GetAttributes(association);
  for (int index = 0; index < all->GetNumberOfArrays(); ++index)
  {
    vtkAbstractArray* array = all->GetAbstractArray(index);
    const std::string_view name = array->GetName() != nullptr ? array->GetName() : "";
    const bool isOwn = association == vtkDataObject::CELL &&
                       (name == "Patch" || name == "Material" || name == "NeighborMaterial");
    if (!name.empty() && !isOwn && !name.starts_with("vtk") &&
        array->GetNumberOfTuples() == data->GetNumberOfElements(association))
    {
      arrays.push_back(array);
    }
  }
  return arrays;
}

bool isBlended(vtkAbstractArray* array)
{
  return array->GetDataType() == VTK_FLOAT || array->GetDataType() == VTK_DOUBLE;
}

} // namespace

void InputArrays::add(const InputSurface& surface, std::int32_t firstPatch)
{
  if (!surface.cells.empty() && !(arraysToCarry(surface.data, vtkDataObject::POINT).empty() &&
                                  arraysToCarry(surface.data, vtkDataObject::CELL).empty()))
  {
    m_surfaceOfPatch.resize(firstPatch, -1);
    m_surfaceOfPatch.resize(firstPatch + surface.soup.patchNames.size(),
                            static_cast<std::int32_t>(m_surfaces.size()));
    m_surfaces.push_back(surface);
  }
}

void InputArrays::index()
{
  std::vector<Triangle> triangles;
  for (std::int32_t surface = 0; surface < std::ssize(m_surfaces); ++surface)
  {
    const TriangleSoup& soup = m_surfaces[surface].soup;
    for (std::int32_t k = 0; k < std::ssize(soup.triangles); ++k)
    {
      const auto [a, b, c] = soup.triangles[k];
      triangles.push_back({{soup.points[a], soup.points[b], soup.points[c]}, surface, k});
    }
  }
  m_triangles.emplace(triangles);
}

InputArrays::Foot InputArrays::footOf(const Vec3& point, std::int32_t surface) const
{
  const auto place = surface < 0 || !m_triangles
                       ? std::nullopt
                       : m_triangles->nearest(point, HUGE_VAL,
                                              [&](std::uint32_t other)
                                              { return m_triangles->all[other].solid == surface; });
  if (!place || !m_triangles)
  {
    return {};
  }
  const Triangle& triangle = m_triangles->all[*place];
  return {surface, static_cast<std::uint32_t>(triangle.patch), triangle.weightsNear(point)};
}

std::vector<InputArrays::Foot> InputArrays::feetOn(vtkPolyData* output,
                                                   std::span<const std::int32_t> patches,
                                                   int association, Progress& progress) const
{
  struct Query
  {
    Vec3 point = Vec3::Zero();
    std::int32_t surface = -1;
  };
  std::vector<Query> queries(output->GetNumberOfElements(association));
  vtkNew<vtkIdList> ids;
  std::vector<Vec3> corners;
  for (vtkIdType face = 0; face < output->GetNumberOfPolys(); ++face)
  {
    const auto patch = static_cast<std::size_t>(patches[face]);
    const std::int32_t surface = patch < m_surfaceOfPatch.size() ? m_surfaceOfPatch[patch] : -1;
    output->GetPolys()->GetCellAtId(face, ids);
    corners.resize(ids->GetNumberOfIds());
    Vec3 centre = Vec3::Zero();
    for (int k = 0; k < std::ssize(corners); ++k)
    {
      output->GetPoint(ids->GetId(k), corners[k].data());
      centre += corners[k] / static_cast<double>(corners.size());
    }
    for (int k = 0; k < std::ssize(corners) && surface >= 0; ++k)
    {
      const bool isPoint = association == vtkDataObject::POINT;
      Query& query = queries[isPoint ? ids->GetId(k) : face];
      if (query.surface < 0 || surface < query.surface)
      {
        query = {isPoint ? corners[k] : centre, surface};
      }
    }
  }
  std::vector<Foot> feet(queries.size());
  forEach(feet.size(), 1024, progress,
          [&](std::size_t k) { feet[k] = footOf(queries[k].point, queries[k].surface); });
  return feet;
}

/// One for each name. Numbers of different types become doubles.
std::vector<vtkSmartPointer<vtkAbstractArray>> InputArrays::blankArrays(int association) const
{
  std::vector<vtkSmartPointer<vtkAbstractArray>> blanks;
  for (const InputSurface& surface : m_surfaces)
  {
    for (vtkAbstractArray* array : arraysToCarry(surface.data, association))
    {
      auto blank =
        std::ranges::find_if(blanks, [&](const auto& other)
                             { return std::string_view(other->GetName()) == array->GetName(); });
      if (blank == blanks.end())
      {
        blank = blanks.insert(blank, vtk::TakeSmartPointer(array->NewInstance()));
      }
      else if ((*blank)->GetDataType() != array->GetDataType() && array->IsNumeric() &&
               (*blank)->GetNumberOfComponents() == array->GetNumberOfComponents())
      {
        *blank = vtkSmartPointer<vtkDoubleArray>::New();
      }
      else
      {
        continue;
      }
      (*blank)->SetName(array->GetName());
      (*blank)->SetNumberOfComponents(array->GetNumberOfComponents());
      (*blank)->CopyComponentNames(array);
    }
  }
  return blanks;
}

void InputArrays::fill(vtkAbstractArray* to, int association, const std::vector<Foot>& feet) const
{
  to->SetNumberOfTuples(std::ssize(feet));
  auto* numbers = vtkDataArray::SafeDownCast(to);
  const bool blends = isBlended(to);
  if (numbers != nullptr)
  {
    numbers->Fill(blends ? std::nan("") : 0.0);
  }
  std::vector<vtkAbstractArray*> sources;
  for (const InputSurface& surface : m_surfaces)
  {
    const auto arrays = arraysToCarry(surface.data, association);
    const auto found = std::ranges::find_if(
      arrays,
      [&](vtkAbstractArray* from)
      {
        return std::string_view(from->GetName()) == to->GetName() &&
               from->GetNumberOfComponents() == to->GetNumberOfComponents() &&
               (blends ? from->IsNumeric() != 0 : from->GetDataType() == to->GetDataType());
      });
    sources.push_back(found == arrays.end() ? nullptr : *found);
  }
  for (vtkIdType k = 0; k < std::ssize(feet); ++k)
  {
    const auto& [surface, triangle, weights] = feet[k];
    if (surface < 0 || sources[surface] == nullptr)
    {
      continue;
    }
    const auto& corners = m_surfaces[surface].soup.triangles[triangle];
    int heaviest = 0;
    weights.maxCoeff(&heaviest);
    const bool isCell = association == vtkDataObject::CELL;
    const vtkIdType nearest = isCell ? m_surfaces[surface].cells[triangle] : corners[heaviest];
    if (!blends)
    {
      to->SetTuple(k, nearest, sources[surface]);
    }
    for (int component = 0; blends && component < to->GetNumberOfComponents(); ++component)
    {
      const auto at = [&, from = static_cast<vtkDataArray*>(sources[surface])](vtkIdType id)
      { return from->GetComponent(id, component); };
      numbers->SetComponent(
        k, component,
        isCell ? at(nearest) : weights.dot(Vec3(at(corners[0]), at(corners[1]), at(corners[2]))));
    }
  }
}

void InputArrays::interpolateOnto(vtkPolyData* output, std::span<const std::int32_t> patches,
                                  Progress& progress)
{
  if (!m_triangles && !m_surfaces.empty())
  {
    index();
  }
  for (const int association : {vtkDataObject::POINT, vtkDataObject::CELL})
  {
    const auto arrays = blankArrays(association);
    const auto feet =
      arrays.empty() ? std::vector<Foot>() : feetOn(output, patches, association, progress);
    for (const auto& array : arrays)
    {
      fill(array, association, feet);
      output->GetAttributes(association)->AddArray(array);
    }
  }
}

} // namespace kerf
