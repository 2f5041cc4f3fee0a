#include "Bridge/MesherInput.h"

#include "Bridge/InputImage.h"
#include "Bridge/Ranks.h"
#include "Bridge/SceneData.h"
#include "Bridge/VtkArrays.h"
#include "Bridge/VtkSoup.h"
#include "Core/Error.h"
#include "CutCell/Patches.h"
#include "Domain/Horizons/HorizonDomain.h"
#include "Domain/Solids/OutlineDomain.h"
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

/// Whether the cells on both sides of a closed surface can be in the mesh.
bool meshesBothSides(const CutCellOptions& options)
{
  return options.region == Region::Both || !options.keepPoints.empty();
}

bool isSheet(const Legend& legend, std::size_t patch, const CutCellOptions& options)
{
  return isTwoSided(typeInTable(legend, patch, options).value_or(PatchType::Wall));
}

bool needsVolume(const CutCellOptions& options)
{
  return options.region == Region::Inside && options.keepPoints.empty();
}

/// The legends that they are asked about are added to `legends`.
SurfaceOptions surfaceOptionsOf(const MesherInput::Settings& settings, std::vector<Legend>& legends)
{
  const CutCellOptions& options = settings.mesher;
  const bool isWalled = settings.boundsAreWalls && settings.role == SurfaceRole::Walls;
  if (isWalled && !options.bounds)
  {
    throw InputError("BoundsAreWalls is on, but Bounds is automatic. Set Bounds to the box that "
                     "closes the rooms.");
  }
  return {.namesLids = settings.namesLids,
          .needsVolume = needsVolume(options),
          .isSheet =
            [&options, &legends](const Legend& legend, std::size_t patch)
          {
            legends.insert(legends.end(), patch == 0 ? 1 : 0, legend);
            return isSheet(legend, patch, options);
          },
          .fillsClosedSheets = meshesBothSides(options),
          .walledBox = isWalled ? options.bounds : std::nullopt};
}

/// Whether a part lies in a plane at right angles to an axis.
bool isFlat(vtkDataSet* data, int axis)
{
  constexpr double rounding = 1e-7; // Of its size, as single precision leaves after a turn.
  const double* bounds = data->GetBounds();
  return axis >= 0 && data->GetNumberOfPoints() > 0 &&
         bounds[2 * axis + 1] - bounds[2 * axis] <= rounding * data->GetLength();
}

/// Makes a domain of each scene, and one of each run of surfaces or of outlines.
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

  std::vector<Legend> legendsAsked;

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
      m_domains.push_back(
        std::make_unique<SceneDomain>(std::move(*scene), m_settings.mesher.bounds));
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
    const bool isOutline =
      m_settings.role == SurfaceRole::Solids && isFlat(part.data, m_settings.mesher.emptyAxis);
    if (isOutline != m_areOutlines)
    {
      finishSurfaces();
      m_areOutlines = isOutline;
    }
    InputSurface surface = (isHorizon   ? inputHorizonOf
                            : isOutline ? inputOutlineOf
                                        : inputSurfaceOf)(part.data, name);
    if (surface.cells.empty() && (isHorizon || part.data->GetNumberOfPoints() > 0))
    {
      throw InputError(
        "Input {} has no polygons{}, so it bounds nothing.{}", m_number,
        isHorizon ? " between defined nodes" : "",
        isHorizon ? ""
                  : " If it is a plane outline, set EmptyAxis to the axis at right angles to it.");
    }
    const std::vector<std::string>& patches = surface.soup.patchNames;
    m_arrays.add(surface, m_patchCount);
    m_patchCount += static_cast<std::int32_t>(patches.size());
    std::string material = part.name.empty() && patches.size() == 1 ? patches[0] : name;
    if (std::ranges::count(m_surfaces, material, &NamedSurface::name) > 0)
    {
      material += fmt::format("_{}", m_number);
    }
    const std::vector<std::string> files = fieldStrings(part.data, fileStemName);
    m_surfaces.push_back({material, std::move(surface.soup), files.empty() ? "" : files[0]});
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
      if (const int axis = m_settings.mesher.emptyAxis; m_areOutlines)
      {
        m_domains.push_back(
          std::make_unique<OutlineDomain>(m_surfaces, axis, m_surfaces[0].soup.points[0][axis]));
        break;
      }
      m_domains.push_back(std::make_unique<SurfaceDomain>(
        m_surfaces, m_progress, surfaceOptionsOf(m_settings, legendsAsked)));
      break;
    case SurfaceRole::Horizons:
      m_domains.push_back(std::make_unique<HorizonDomain>(
        m_surfaces.size() == 1 ? splitByPatch(m_surfaces[0].soup) : std::move(m_surfaces),
        m_progress));
      break;
    case SurfaceRole::Walls:
      m_domains.push_back(std::make_unique<WallsDomain>(
        m_surfaces, m_progress, surfaceOptionsOf(m_settings, legendsAsked)));
      break;
    }
    m_surfaces.clear();
    m_patchCount = 0; // Lids may have added some.
    std::ranges::for_each(
      m_domains, [&](const auto& domain)
      { m_patchCount += static_cast<std::int32_t>(domain->legend.patches.size()); });
  }

  const MesherInput::Settings& m_settings;
  InputArrays& m_arrays;
  Progress& m_progress;
  std::vector<std::unique_ptr<Domain>> m_domains;
  std::vector<NamedSurface> m_surfaces;
  bool m_areOutlines = false;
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
  const auto basicsOf = [](const Settings& of) {
    return std::tie(of.role, of.thresholds, of.boundsAreWalls, of.namesLids, of.mesher.emptyAxis);
  };
  const auto sheetsOf = [&](const CutCellOptions& of)
  {
    std::vector<bool> sheets;
    for (const Legend& legend : m_legendsAsked)
    {
      for (std::size_t patch = 0; patch < legend.patches.size(); ++patch)
      {
        sheets.push_back(isSheet(legend, patch, of));
      }
    }
    return std::pair(sheets, std::ranges::count(sheets, true) > 0 && meshesBothSides(of));
  };
  const auto hasVolume = [&]
  {
    return std::ranges::any_of(std::span(m_domain->legend.materials).subspan(1),
                               &Legend::MaterialEntry::hasVolume);
  };
  const CutCellOptions& now = settings.mesher;
  const CutCellOptions& before = m_settings.mesher;
  return m_domain && basicsOf(settings) == basicsOf(m_settings) &&
         (!(m_hasScene || settings.boundsAreWalls) ||
          endsOf(now.bounds) == endsOf(before.bounds)) &&
         sheetsOf(now) == sheetsOf(before) && (hasVolume() || !needsVolume(now));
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
    ++m_version;
    DomainBuilder builder(settings, m_arrays, progress);
    agreeOnErrors([&] { m_domain = builder.build(parts); });
    m_legendsAsked = std::move(builder.legendsAsked);
    m_inputTimes = timesOf(inputs);
    m_settings = settings;
    m_hasScene = std::ranges::any_of(parts, isScenePart);
  }
  return *m_domain;
}

std::vector<RefinedZone> MesherInput::zonesOf(const std::vector<vtkDataObject*>& regions,
                                              std::span<const int> levels, Progress& progress)
{
  if (levels.size() != regions.size())
  {
    throw InputError(
      "RefinementLevels has {} levels for {} RefinementRegions. Give one for each, or none.",
      levels.size(), regions.size());
  }
  if (onAnyRank(timesOf(regions) != m_regionTimes))
  {
    ++m_version;
    m_zones.clear();
    m_regionTimes.clear();
    decltype(m_zones) zones;
    for (std::size_t region = 0; region < regions.size(); ++region)
    {
      for (const InputPart& part : gatherParts({regions[region]}))
      {
        agreeOnErrors([&] { zones.emplace_back(zoneOf(part.data, progress), region); });
      }
    }
    m_zones = std::move(zones);
    m_regionTimes = timesOf(regions);
  }
  std::vector<RefinedZone> zones(m_zones.size());
  std::ranges::transform(m_zones, zones.begin(),
                         [&](const auto& entry) {
                           return RefinedZone{entry.first.get(), levels[entry.second]};
                         });
  return zones;
}

} // namespace kerf
