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

int CutCellOptions::deepestLevel() const
{
  int level = boundaryLevel;
  for (const auto& [name, patchLevel] : patchLevels)
  {
    level = std::max(level, patchLevel);
  }
  return std::max(level + extraLevels, zones.empty() ? 0 : zoneLevel);
}

void CutCellOptions::validate() const
{
  constexpr int mostLevels = 20;
  requireBetween("BoundaryLevel", boundaryLevel, 0, mostLevels);
  requireBetween("ExtraLevels", extraLevels, 0, mostLevels);
  requireBetween("RefinementLevel", zoneLevel, 0, mostLevels);
  for (const auto& [name, level] : patchLevels)
  {
    requireBetween(fmt::format("The level of \"{}\" in PatchLevels", name), level, 0, mostLevels);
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
