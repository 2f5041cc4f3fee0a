#include "CutCell/Options.h"

#include "Core/Error.h"

#include <cmath>
#include <numbers>

namespace kerf
{
namespace
{

void requireBetween(std::string_view property, double value, double least, double most)
{
  if (!(value >= least && value <= most))
  {
    throw InputError("{} is {}, but must be from {} to {}.", property, value, least, most);
  }
}

} // namespace

double CutCellOptions::creaseCosine() const
{
  return sharpFeatures ? std::cos(featureAngle * std::numbers::pi / 180.0) : -2.0;
}

double CutCellOptions::stackOf(int count) const
{
  double thickness = 0.0;
  for (; count > 0; --count)
  {
    thickness = 1 + layerGrowth * thickness;
  }
  return thickness;
}

int CutCellOptions::deepestLevel() const
{
  int level = boundaryLevel;
  for (const auto& [name, patchLevel] : patchLevels)
  {
    level = std::max(level, patchLevel);
  }
  level += extraLevels;
  for (const RefinedZone& zone : zones)
  {
    level = std::max(level, zone.level);
  }
  for (const auto& [distance, within] : distanceLevels)
  {
    level = std::max(level, within);
  }
  return level;
}

bool CutCellOptions::differsInLabelsAlone(const CutCellOptions& other) const
{
  const auto withoutLabels = [](const CutCellOptions& options)
  {
    // All are named, so that a new one cannot be forgotten.
    const auto& [size, aspect, box, side, level, extra, levels, places, distances, between, isSharp,
                 crease, small, angle, skewness, decomposes, most, points, pointNames, renames,
                 types, groups, axis, repeats, stack, stacks, height, growth, kept] = options;
    return std::tuple(std::tie(size, aspect, side, level, extra, levels, places, distances, between,
                               isSharp, crease, small, angle, skewness, decomposes, most, points,
                               axis, repeats, stack, stacks, height, growth, kept),
                      box.value_or(Box()).min(), box.value_or(Box()).max());
  };
  return withoutLabels(*this) == withoutLabels(other);
}

void CutCellOptions::validate() const
{
  constexpr int mostLevels = 20;
  requireBetween("BoundaryLevel", boundaryLevel, 0, mostLevels);
  requireBetween("ExtraLevels", extraLevels, 0, mostLevels);
  for (const RefinedZone& zone : zones)
  {
    requireBetween("RefinementLevel", zone.level, 0, mostLevels);
  }
  for (const auto& [distance, level] : distanceLevels)
  {
    requireBetween("A distance in DistanceLevels", distance, 0, 1e100);
    requireBetween("A level in DistanceLevels", level, 0, mostLevels);
  }
  requireBetween("CellsBetweenLevels", cellsBetweenLevels, 1, 100);
  if (!std::ranges::all_of(keepPoints, [](const Vec3& point) { return point.allFinite(); }))
  {
    throw InputError("KeepPoints must be finite.");
  }
  if (!keepPointNames.empty() && keepPointNames.size() != keepPoints.size())
  {
    throw InputError("KeepPointNames has {} names for {} KeepPoints. Give one for each, or none.",
                     keepPointNames.size(), keepPoints.size());
  }
  if (emptyAxis >= 0 && periodic.at(emptyAxis))
  {
    throw InputError("The axis {} is EmptyAxis, and so cannot be Periodic.", "xyz"[emptyAxis]);
  }
  if (decompose && (emptyAxis >= 0 || periodic != std::array<bool, 3>{}))
  {
    throw InputError("Decomposed cells are not one cell thick, nor do their sides match. With "
                     "EmptyAxis or Periodic, set CellShapes to Polyhedra.");
  }
  for (const auto& [name, level] : patchLevels)
  {
    requireBetween(fmt::format("The level of \"{}\" in PatchLevels", name), level, 0, mostLevels);
  }
  constexpr int mostLayers = 60;
  requireBetween("Layers", layers, 0, mostLayers);
  for (const auto& [name, count] : patchLayers)
  {
    requireBetween(fmt::format("The number for \"{}\" in PatchLayers", name), count, 0, mostLayers);
  }
  requireBetween("FirstLayerHeight", firstLayerHeight, 0, 1e100);
  requireBetween("LayerGrowth", layerGrowth, 1, 4);
  if (hasLayers() && !conditions())
  {
    throw InputError("Layers need conditioned cells. Set MinVolumeFraction above 0.");
  }
  requireBetween("FeatureAngle", featureAngle, 0, 180);
  requireBetween("MinVolumeFraction", minVolumeFraction, 0, 1);
  requireBetween("MaxNonOrthogonality", maxNonOrthogonality, 0, 90);
  if (!(maxSkewness >= 0))
  {
    throw InputError("MaxSkewness is {}, but must not be negative.", maxSkewness);
  }
  if (!std::isfinite(baseCellSize) || baseCellSize < 0)
  {
    throw InputError("BaseCellSize is {}, but must be positive, or 0 for automatic.", baseCellSize);
  }
  if (!cellAspect.allFinite() || cellAspect.minCoeff() <= 0)
  {
    throw InputError("CellAspect must be three positive numbers.");
  }
  if (bounds && !(bounds->sizes().allFinite() && bounds->sizes().minCoeff() > 0))
  {
    throw InputError("Bounds must have each minimum below its maximum, or be all 0 for automatic.");
  }
  if (maxCells < 1)
  {
    throw InputError("MaxCells is {}, but must be positive.", maxCells);
  }
}

} // namespace kerf
