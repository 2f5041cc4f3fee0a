#include "CutCell/Output/Summary.h"

#include "Core/Words.h"

#include "CutCell/Output/PatchReport.h"

#include <fmt/format.h>

namespace kerf::cutcell
{
namespace
{

/// A message names at most this many places.
constexpr std::size_t placesNamed = 3;

/// Slight changes to a larger share of the cut cells get a warning. Fewer are only in the summary.
constexpr double shareWorthAWarning = 0.005;

std::string describeSizes(const Census& census, const Frame& frame)
{
  const auto isUsed = [](std::int64_t count) { return count > 0; };
  const auto sizeAt = [&](std::ptrdiff_t level)
  {
    const Vec3 size = frame.leafSizeAt(static_cast<int>(level));
    return size.maxCoeff() < 1.001 * size.minCoeff()
             ? fmt::format("{:.4g} (level {})", size.x(), level)
             : fmt::format("{:.4g} x {:.4g} x {:.4g} (level {})", size.x(), size.y(), size.z(),
                           level);
  };
  const auto& levels = census.ofLevel;
  const auto lowest = std::ranges::find_if(levels, isUsed) - levels.begin();
  const auto highest = levels.rend() - std::find_if(levels.rbegin(), levels.rend(), isUsed) - 1;
  return lowest == highest
           ? fmt::format("Cell size: {}.", sizeAt(lowest))
           : fmt::format("Cell sizes: from {} to {}.", sizeAt(lowest), sizeAt(highest));
}

std::string describeRegions(const std::vector<std::int64_t>& sizes)
{
  return sizes.size() == 1
           ? "Regions: 1."
           : fmt::format(
               "Regions: {}, which share no face. The largest has {}, and the smallest {}.",
               sizes.size(), counted(std::ranges::max(sizes), "cell", "cells"),
               std::ranges::min(sizes));
}

std::string describeFigures(const WorstQuality& quality)
{
  return fmt::format("non-orthogonality {:.1f} degrees, skewness {:.2f}, aspect ratio {:.3g}{}",
                     quality.nonOrthogonality, quality.skewness, quality.aspectRatio,
                     quality.foldedFaces == 0
                       ? ""
                       : ", and " + counted(quality.foldedFaces, "face", "faces") +
                           " with an inverted tetrahedron");
}

/// Empty if the mesh keeps its limits. Plain and decomposed cells are held to those of checkMesh.
std::string describeBreach(const WorstQuality& quality, const Frame& frame,
                           const CutCellOptions& options)
{
  const bool fails = quality.nonOrthogonality >= CheckMeshLimits::nonOrthogonality ||
                     quality.skewness > CheckMeshLimits::skewness ||
                     quality.aspectRatio > CheckMeshLimits::aspectRatio || quality.foldedFaces > 0;
  const std::string figures = describeFigures(quality);
  if (!options.conditions() || options.decompose)
  {
    return !fails
             ? ""
             : fmt::format("A finite-volume solver may not accept these cells: {}. {}", figures,
                           options.conditions() ? "Set CellShapes to Polyhedra for one."
                                                : "Set MinVolumeFraction above 0 for one.");
  }
  if (quality.skewness > options.maxSkewness ||
      (quality.nonOrthogonality > options.maxNonOrthogonality && !areStretched(frame)))
  {
    return fmt::format("MaxNonOrthogonality ({:g}) and MaxSkewness ({:g}) cannot both be kept, not "
                       "even by stair steps. "
                       "The best mesh has {}.",
                       options.maxNonOrthogonality, options.maxSkewness, figures);
  }
  return fails ? fmt::format(
                   "The cells are too flat for checkMesh: {}. Bring CellAspect closer to 1, 1, 1.",
                   figures)
               : "";
}

/// As in "12 cells, such as (0, 0, 1), (0, 2, 1), (1, 0, 0)". Empty if there are none.
std::string describePlaces(std::vector<Vec3> points, std::string_view one, std::string_view many)
{
  std::ranges::sort(points, {}, [](const Vec3& at) { return std::tuple(at.x(), at.y(), at.z()); });
  std::vector<std::string> named(std::min(placesNamed, points.size()));
  for (std::size_t k = 0; k < named.size(); ++k)
  {
    named[k] = placeInWords(points[(2 * k + 1) * points.size() / (2 * named.size())]);
  }
  return points.empty()
           ? ""
           : fmt::format("{}{} {}", counted(std::ssize(points), one, many),
                         points.size() > placesNamed ? ", such as" : ":", fmt::join(named, ", "));
}

std::string describePassages(const std::vector<Passage>& passages, Passage::Kind kind)
{
  std::vector<Vec3> points;
  for (const Passage& passage : passages)
  {
    if (passage.kind == kind)
    {
      points.push_back(passage.at);
    }
  }
  return describePlaces(std::move(points), "place", "places");
}

std::string describeLostMaterials(const Census& census, const Legend& legend,
                                  const CutCellOptions& options)
{
  std::vector<std::string> lost;
  for (Material material = options.region == Region::Outside ? 0 : 1;
       material < std::ssize(legend.materials); ++material)
  {
    if (options.keepPoints.empty() && options.keeps(material) &&
        legend.materials[material].hasVolume && census.ofMaterial[material] == 0)
    {
      lost.push_back(legend.materials[material].name);
    }
  }
  return lost.empty() ? ""
                      : fmt::format("These materials were lost, being too small, covered by others "
                                    "or out of bounds: {}.",
                                    fmt::join(lost, ", "));
}

/// What the mesh does not show of the geometry.
struct Losses
{
  std::vector<std::string> sentences;
  bool areSerious;
};

Losses describeLosses(const Census& census, const Survey& survey, const Legend& legend,
                      const CutCellOptions& options, Team& team)
{
  const auto ifAny = [](std::string_view start, const std::string& end)
  { return end.empty() ? "" : fmt::format("{} {}.", start, end); };
  const auto simplified = [&](Simplified kind)
  { return census.simplified[static_cast<std::size_t>(kind)]; };
  const auto cellsThatAre = [&](Simplified kind)
  { return simplified(kind) == 0 ? "" : counted(simplified(kind), "cell", "cells"); };
  const std::vector<Passage> passages = team.gather(survey.passages);
  std::vector<std::string> losses = {
    ifAny("Parts or gaps thinner than a cell stayed unresolved in",
          describePlaces(team.gather(survey.unresolvedLeaves), "cell", "cells")),
    ifAny("A crease was bevelled or a surface moved at", cellsThatAre(Simplified::Reshaped)),
    ifAny("A piece went to another material at", cellsThatAre(Simplified::Reassigned)),
    ifAny("The surface is a stair step at", cellsThatAre(Simplified::WholeLeaf)),
    ifAny("A narrow gap or part was sealed or cut through in",
          describePassages(passages, Passage::Sealed)),
    ifAny("A thin wall was opened in", describePassages(passages, Passage::Opened)),
    ifAny("A speck that was cut off from the mesh was dropped in",
          describePassages(passages, Passage::Dropped)),
    describeLostMaterials(census, legend, options)};
  std::erase(losses, "");
  const std::array slight = {simplified(Simplified::Reshaped), simplified(Simplified::Reassigned)};
  return {losses, std::ssize(losses) > std::ssize(slight) - std::ranges::count(slight, 0) ||
                    static_cast<double>(slight[0] + slight[1]) >
                      shareWorthAWarning * static_cast<double>(census.cut)};
}

} // namespace

std::vector<std::string> summarise(const Census& census, const Survey& survey, const Domain& domain,
                                   const PatchTable& patches, const Frame& frame,
                                   const CutCellOptions& options, Team& team, Progress& progress)
{
  const Legend& legend = domain.legend;

  if (census.cells > options.maxCells)
  {
    refuseCells(static_cast<double>(census.cells), options);
  }
  WorstQuality quality;
  std::ranges::for_each(team.gather(std::vector{survey.quality}),
                        [&](const WorstQuality& own) { quality.add(own); });
  const auto [losses, areSerious] = describeLosses(census, survey, legend, options, team);

  std::vector<std::string> lines = {
    fmt::format("Cells: {}, of which {} are hexahedra.", census.cells, census.hexahedra)};
  if (census.cells > 0)
  {
    lines.insert(lines.end(),
                 {describeSizes(census, frame), describeRegions(survey.regionSizes),
                  fmt::format("Worst quality: {}.", describeFigures(quality)),
                  fmt::format("Simplified: {}.",
                              counted(census.cells - census.simplified[0], "cell", "cells"))});
  }
  const PatchReport coverage =
    options.hasLayers() ? reportCoverage(survey.coverage, patches) : PatchReport();
  lines.insert(lines.end(), coverage.notes.begin(), coverage.notes.end());
  if (options.hasLayers())
  {
    lines.push_back(fmt::format("For the layers, cells under {:.3g} of a leaf were merged.",
                                options.minVolumeFraction));
  }
  if (options.hasLayers() && options.firstLayerHeight > 0)
  {
    lines.push_back(
      fmt::format("Height asked of the first layer: {:.3g}.", options.firstLayerHeight));
  }
  if (survey.droppedRegions > 0)
  {
    lines.push_back(fmt::format("Left out, as none of KeepPoints is there: {}.",
                                counted(survey.droppedRegions, "region", "regions")));
  }
  lines.insert(lines.end(), losses.begin(), losses.end());
  const PatchReport report = reportPatches(census, domain, patches, frame);
  lines.insert(lines.end(), report.notes.begin(), report.notes.end());

  std::vector<std::string> warnings = {
    !areSerious ? ""
                : fmt::format("{} The array Simplified marks the cells. Raise ExtraLevels or "
                              "BoundaryLevel to resolve more.",
                              fmt::join(losses, " ")),
    census.undecomposed == 0
      ? ""
      : fmt::format("{} cells are too contorted to decompose, and stay polyhedra.",
                    census.undecomposed),
    describeBreach(quality, frame, options)};
  warnings.insert(warnings.end(), coverage.warnings.begin(), coverage.warnings.end());
  warnings.insert(warnings.end(), report.warnings.begin(), report.warnings.end());
  std::erase(warnings, "");
  lines.insert(lines.end(), warnings.begin() + (areSerious ? 1 : 0), warnings.end());
  if (!warnings.empty() && team.rank() == 0)
  {
    progress.warn(fmt::format("{}", fmt::join(warnings, " ")));
  }
  return lines;
}

} // namespace kerf::cutcell
