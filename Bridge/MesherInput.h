#pragma once

#include "Bridge/InputArrays.h"
#include "Core/Progress.h"
#include "Domain/Domain.h"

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
    std::optional<Box> bounds; ///< The box to mesh, which bounds a scene that has no end.
  };

  /// Collective: every rank gets the whole. Throws InputError if the inputs cannot be meshed.
  const Domain& domainOf(const std::vector<vtkDataObject*>& inputs, const Settings& settings,
                         Progress& progress);

  /// Collective, likewise.
  std::vector<const Zone*> zonesOf(const std::vector<vtkDataObject*>& regions, Progress& progress);

  /// Gives the surface of a mesh of the last domain the arrays of the input surfaces.
  void interpolateOnto(vtkPolyData* surface, Progress& progress)
  {
    m_arrays.interpolateOnto(surface, progress);
  }

private:
  [[nodiscard]] bool suits(const Settings& settings) const;

  std::unique_ptr<Domain> m_domain;
  InputArrays m_arrays;
  std::vector<vtkMTimeType> m_inputTimes;
  Settings m_settings;
  bool m_hasScene = false;

  std::vector<std::unique_ptr<Zone>> m_zones;
  std::vector<vtkMTimeType> m_regionTimes;
};

} // namespace kerf
