#pragma once

#include "Bridge/InputArrays.h"
#include "Core/Progress.h"
#include "CutCell/Options.h"

#include <vtkType.h>

#include <optional>

namespace kerf
{

enum class SurfaceRole
{
  Solids,
  Horizons,
  Walls
};

/// Turns the mesher's inputs into a domain and zones, and keeps them until the inputs change.
class MesherInput
{
public:
  struct Settings
  {
    SurfaceRole role = SurfaceRole::Solids;
    std::vector<double> thresholds;
    bool boundsAreWalls = false;
    bool namesLids = false;
    CutCellOptions mesher; ///< Its box bounds a scene that has no end, and its types make sheets.
  };

  /// Collective: every rank gets the whole. Throws InputError if the inputs cannot be meshed.
  const Domain& domainOf(const std::vector<vtkDataObject*>& inputs, const Settings& settings,
                         Progress& progress);

  /// Collective, likewise. Throws InputError unless there is one of `levels` for each region.
  std::vector<RefinedZone> zonesOf(const std::vector<vtkDataObject*>& regions,
                                   std::span<const int> levels, Progress& progress);

  /// Gives the surface of a mesh of the last domain the arrays of the input surfaces.
  void interpolateOnto(vtkPolyData* surface, std::span<const std::int32_t> sourcePatches,
                       Progress& progress)
  {
    m_arrays.interpolateOnto(surface, sourcePatches, progress);
  }

  /// It rises whenever the domain or the zones are made anew.
  [[nodiscard]] std::size_t version() const { return m_version; }

private:
  [[nodiscard]] bool suits(const Settings& settings) const;

  std::unique_ptr<Domain> m_domain;
  InputArrays m_arrays;
  std::vector<vtkMTimeType> m_inputTimes;
  Settings m_settings;
  bool m_hasScene = false;
  std::vector<Legend> m_legendsAsked; ///< Those in which the tables were to find the sheets.
  std::size_t m_version = 0;

  std::vector<std::pair<std::unique_ptr<Zone>, std::size_t>> m_zones; ///< Each with its region.
  std::vector<vtkMTimeType> m_regionTimes;
};

} // namespace kerf
