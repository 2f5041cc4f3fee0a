#include "MesherInput.h"

#include "Core/Error.h"
#include "Domain/SceneDomain.h"
#include "Domain/SurfaceDomain.h"
#include "Ranks.h"
#include "SceneData.h"
#include "VtkArrays.h"
#include "VtkTriangles.h"

#include <vtkCellData.h>
#include <vtkPolyData.h>

namespace kerf
{
namespace
{

NamedSurface namedSurfaceOf(vtkDataObject* input, std::size_t number)
{
  auto* polygons = vtkPolyData::SafeDownCast(input);
  if (polygons == nullptr)
  {
    throw InputError("Input {} is not a surface.", number);
  }
  std::vector<vtkIdType> cells;
  const auto mesh = trianglesOf(polygons, cells);
  NamedSurface surface = {fmt::format("material{}", number), {}};
  TriangleSoup& soup = surface.soup;
  soup.points = mesh.points;
  soup.patchNames = fieldStrings(input, "PatchNames");
  vtkDataArray* patches =
    soup.patchNames.empty() ? nullptr : polygons->GetCellData()->GetArray("Patch");
  for (std::size_t k = 0; k < cells.size(); ++k)
  {
    const auto& [a, b, c] = mesh.triangles[k];
    soup.triangles.push_back({a, b, c});
    soup.patches.push_back(patches != nullptr ? static_cast<int>(patches->GetTuple1(cells[k])) : 0);
  }
  soup.patchNames.resize(std::max<std::size_t>(1, soup.patchNames.size()), surface.name);
  return surface;
}

} // namespace

const Domain& MesherInput::domainOf(const std::vector<vtkDataObject*>& inputs,
                                    const Settings& settings, Progress& progress)
{
  if (std::optional<Scene> scene = sceneOf(inputs.at(0)))
  {
    m_times.clear();
    m_domain = std::make_unique<SceneDomain>(std::move(*scene), settings.bounds);
    return *m_domain;
  }
  std::vector<vtkMTimeType> times(inputs.size());
  std::ranges::transform(inputs, times.begin(), &vtkDataObject::GetMTime);
  if (times != m_times)
  {
    std::vector<NamedSurface> surfaces;
    surfaces.reserve(inputs.size());
    for (vtkDataObject* input : inputs)
    {
      surfaces.push_back(namedSurfaceOf(gatherToAllRanks(input), surfaces.size() + 1));
    }
    m_domain = std::make_unique<SurfaceDomain>(surfaces, progress);
    m_times = times;
  }
  return *m_domain;
}

std::vector<const Zone*> MesherInput::zonesOf(const std::vector<vtkDataObject*>& regions,
                                              Progress& /*progress*/)
{
  if (!regions.empty())
  {
    throw InputError("RefinementRegions cannot take this input.");
  }
  return {};
}

} // namespace kerf
