// How long the cells along an airfoil's wall are.
#pragma once

#include "BlockGrid/Plane.h"

namespace kerf
{

/// A dense open polyline from one corner of the airfoil to the next.
struct WallPiece
{
  std::vector<Vec2> points;
  int cells = 0; ///< So many equal cells are asked for; 0 leaves their number and sizes open.
};

/// The nodes of `cells` cells around the closed chain of pieces, with one at each corner. Cells are
/// small at corners and where the wall curves. Unless there are too few for that, neighbours differ
/// by at most 1.4 times, also across corners and beside a tiny piece.
/// Throws InputError if the pieces need more than `cells`.
plane::Ring spreadWallNodes(const std::vector<WallPiece>& pieces, int cells);

} // namespace kerf
