#pragma once

namespace kerf
{

/// A flow along a wall, in the units of the geometry.
struct WallFlow
{
  double speed;
  double length;
  double viscosity; ///< Kinematic.
};

/// The height of a cell whose centre is at this y+ at the end of a flat plate, where the boundary
/// layer is laminar or turbulent, whichever has more friction. Throws InputError unless all the
/// values are positive.
double heightForYPlus(double yPlus, const WallFlow& flow);

} // namespace kerf
