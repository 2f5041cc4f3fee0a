#pragma once

#include "Domain/Solids/SurfaceDomain.h"

namespace kerf
{

/// Layers. Material k lies between horizons k and k + 1, counted from 1, where all horizons are
/// defined. An earlier horizon cuts off the later ones. They may be listed upward or downward.
class HorizonDomain : public Domain
{
public:
  /// Throws InputError if there is no layer between the horizons.
  HorizonDomain(const std::vector<NamedSurface>& horizons, Progress& progress);

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  /// Of n horizons, body k is where horizon k is undefined, and body n + k is all but what lies
  /// beyond it. Upright curtains along the rims close them, between the two heights of `m_reach`.
  Bodies m_bodies;
  Vec2 m_reach;
  int m_direction = 1; ///< Along z, from the first horizon to the last.
};

} // namespace kerf
