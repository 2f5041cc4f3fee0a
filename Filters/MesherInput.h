#pragma once

#include "Core/Progress.h"
#include "Domain/Domain.h"

#include <vtkType.h>

#include <optional>

class vtkDataObject;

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

private:
  std::vector<vtkMTimeType> m_times;
  std::unique_ptr<Domain> m_domain;
};

} // namespace kerf
