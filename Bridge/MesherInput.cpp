#include "Bridge/MesherInput.h"

#include "Bridge/InputImage.h"
#include "Bridge/Ranks.h"
#include "Bridge/SceneData.h"
#include "Core/Error.h"
#include "Domain/Horizons/HorizonDomain.h"
#include "Domain/Solids/SceneDomain.h"
#include "Domain/Solids/StackedDomain.h"
#include "Domain/Solids/Zones.h"
#include "Domain/Walls/WallsDomain.h"

#include <vtkImageData.h>

namespace kerf
{
namespace
{

std::vector<vtkMTimeType> timesOf(const std::vector<vtkDataObject*>& inputs)
{
  std::vector<vtkMTimeType> times(inputs.size());
  std::ranges::transform(inputs, times.begin(),
                         [](vtkDataObject* input) { return input ? input->GetMTime() : 0; });
  return times;
}

bool isScenePart(const InputPart& part)
{
  return carriesScene(part.data);
}

/// A surface for each patch, for a file that holds all the horizons.
std::vector<NamedSurface> splitByPatch(const TriangleSoup& soup)
{
  std::vector<NamedSurface> surfaces;
  surfaces.reserve(soup.patchNames.size());
  for (const std::string& name : soup.patchNames)
  {
    surfaces.push_back({name, {soup.points, {}, {}, {name}}});
  }
  for (std::size_t k = 0; k < soup.triangles.size(); ++k)
  {
    TriangleSoup& own = surfaces[soup.patches[k]].soup;
    own.triangles.push_back(soup.triangles[k]);
    own.patches.push_back(0);
  }
  return surfaces;
}

/// Makes a domain of each scene, and one of each run of surfaces.
class DomainBuilder
{
public:
  DomainBuilder(const MesherInput::Settings& settings, InputArrays& arrays, Progress& progress)
    : m_settings(settings)
    , m_arrays(arrays)
    , m_progress(progress)
  {
  }

  std::unique_ptr<Domain> build(const std::vector<InputPart>& parts)
  {
    if (std::ranges::none_of(parts, [](const InputPart& part)
                             { return isScenePart(part) || part.data->GetNumberOfPoints() > 0; }))
    {
      throw InputError("The input is empty.");
    }
    for (const InputPart& part : parts)
    {
      add(part, parts.size() == 1);
    }
    finishSurfaces();
    return m_domains.size() == 1 ? std::move(m_domains[0])
                                 : std::make_unique<StackedDomain>(std::move(m_domains));
  }

private:
  void add(const InputPart& part, bool isAlone)
  {
    ++m_number;
    auto* image = vtkImageData::SafeDownCast(part.data);
    if (std::optional<Scene> scene = sceneOf(part.data))
    {
      if (m_settings.role != SurfaceRole::Solids && !isAlone)
      {
        throw InputError(
          "Input {} is a scene, which cannot be a horizon or a wall. Set SurfaceRole "
          "to Solids, or pass it through Functional Triangulator.",
          m_number);
      }
      finishSurfaces();
      m_domains.push_back(std::make_unique<SceneDomain>(std::move(*scene), m_settings.bounds));
      m_patchCount += static_cast<std::int32_t>(m_domains.back()->legend.patches.size());
    }
    else if (image != nullptr && isAlone)
    {
      m_domains.push_back(std::make_unique<ImageDomain>(
        imageSourceOf(image, m_settings.thresholds.empty()), m_settings.thresholds, m_progress));
    }
    else if (image != nullptr && m_settings.role != SurfaceRole::Horizons)
    {
      throw InputError("Input {} is an image, which must be the only input.", m_number);
    }
    else
    {
      addSurface(part);
    }
  }

  void addSurface(const InputPart& part)
  {
    constexpr std::array<const char*, 3> stems = {"material", "horizon", "wall"};
    const std::string fallback =
      fmt::format("{}{}", stems.at(static_cast<int>(m_settings.role)), m_number);
    const std::string& name = part.name.empty() ? fallback : part.name;
    const bool isHorizon = m_settings.role == SurfaceRole::Horizons;
    InputSurface surface = (isHorizon ? inputHorizonOf : inputSurfaceOf)(part.data, name);
    if (surface.cells.empty() && (isHorizon || part.data->GetNumberOfPoints() > 0))
    {
      throw InputError("Input {} has no polygons{}, so it bounds nothing.", m_number,
                       isHorizon ? " between defined nodes" : "");
    }
    const std::vector<std::string>& patches = surface.soup.patchNames;
    m_arrays.add(surface, m_patchCount);
    m_patchCount += static_cast<std::int32_t>(patches.size());
    std::string material = part.name.empty() && patches.size() == 1 ? patches[0] : name;
    if (std::ranges::count(m_surfaces, material, &NamedSurface::name) > 0)
    {
      material += fmt::format("_{}", m_number);
    }
    m_surfaces.push_back({material, std::move(surface.soup)});
  }

  void finishSurfaces()
  {
    if (m_surfaces.empty())
    {
      return;
    }
    switch (m_settings.role)
    {
    case SurfaceRole::Solids:
      m_domains.push_back(std::make_unique<SurfaceDomain>(m_surfaces, m_progress));
      break;
    case SurfaceRole::Horizons:
      m_domains.push_back(std::make_unique<HorizonDomain>(
        m_surfaces.size() == 1 ? splitByPatch(m_surfaces[0].soup) : std::move(m_surfaces),
        m_progress));
      break;
    case SurfaceRole::Walls:
      m_domains.push_back(std::make_unique<WallsDomain>(m_surfaces, m_progress));
      break;
    }
    m_surfaces.clear();
  }

  const MesherInput::Settings& m_settings;
  InputArrays& m_arrays;
  Progress& m_progress;
  std::vector<std::unique_ptr<Domain>> m_domains;
  std::vector<NamedSurface> m_surfaces;
  std::int32_t m_patchCount = 0;
  std::size_t m_number = 0; ///< Of the part at hand, from 1.
};

std::unique_ptr<Zone> zoneOf(vtkDataSet* data, Progress& progress)
{
  if (std::optional<Scene> scene = sceneOf(data))
  {
    const Box everywhere(Vec3::Constant(std::numeric_limits<double>::lowest()),
                         Vec3::Constant(std::numeric_limits<double>::max()));
    return std::make_unique<DomainZone>(
      std::make_unique<SceneDomain>(std::move(*scene), everywhere));
  }
  return std::make_unique<SimplexZone>(simplicesOf(data), progress);
}

} // namespace

bool MesherInput::suits(const Settings& settings) const
{
  const auto endsOf = [](const std::optional<Box>& box)
  { return std::pair(box.value_or(Box()).min(), box.value_or(Box()).max()); };
  return m_domain && settings.role == m_settings.role &&
         settings.thresholds == m_settings.thresholds &&
         (!m_hasScene || endsOf(settings.bounds) == endsOf(m_settings.bounds));
}

const Domain& MesherInput::domainOf(const std::vector<vtkDataObject*>& inputs,
                                    const Settings& settings, Progress& progress)
{
  if (onAnyRank(!suits(settings) || timesOf(inputs) != m_inputTimes))
  {
    m_domain.reset();
    m_arrays = {};
    const std::vector<InputPart> parts = gatherParts(inputs);
    progress.stage(0.0, 0.02);
    agreeOnErrors([&] { m_domain = DomainBuilder(settings, m_arrays, progress).build(parts); });
    m_inputTimes = timesOf(inputs);
    m_settings = settings;
    m_hasScene = std::ranges::any_of(parts, isScenePart);
  }
  return *m_domain;
}

std::vector<const Zone*> MesherInput::zonesOf(const std::vector<vtkDataObject*>& regions,
                                              Progress& progress)
{
  if (onAnyRank(timesOf(regions) != m_regionTimes))
  {
    m_zones.clear();
    m_regionTimes.clear();
    const std::vector<InputPart> parts = gatherParts(regions);
    std::vector<std::unique_ptr<Zone>> zones(parts.size());
    agreeOnErrors(
      [&]
      {
        std::ranges::transform(parts, zones.begin(),
                               [&](const InputPart& part) { return zoneOf(part.data, progress); });
      });
    m_zones = std::move(zones);
    m_regionTimes = timesOf(regions);
  }
  std::vector<const Zone*> zones(m_zones.size());
  std::ranges::transform(m_zones, zones.begin(), [](const auto& zone) { return zone.get(); });
  return zones;
}

} // namespace kerf
