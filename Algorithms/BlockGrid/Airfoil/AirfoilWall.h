#pragma once

#include "BlockGrid/Airfoil/Airfoil.h"
#include "BlockGrid/Plane.h"

namespace kerf
{

/// The nodes on an airfoil, clockwise from the tail, which is the middle of a blunt base.
struct AirfoilWall
{
  plane::Ring nodes;
  Vec2 nose;
  Vec2 wake; ///< The unit direction in which the two surfaces leave the tail.

  [[nodiscard]] double chord() const { return (nodes[0] - nose).norm(); }
};

/// Spreads the cells around `outline`, closer where it curves and at its corners, which are kept.
AirfoilWall sampleAirfoil(std::vector<Vec2> outline, const AirfoilDomainOptions& options);

} // namespace kerf
