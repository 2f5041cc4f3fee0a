#pragma once

#include "BlockGrid/Boundary.h"
#include "BlockGrid/Plane.h"

namespace kerf
{

struct OutlineVertex
{
  Vec2 position;
  RowOrigin origin;
  int turn = 0;          ///< The grid's quarter turns to the left here.
  bool isShared = false; ///< The outline passes this place more than once.
};

/// The first vertex is not repeated.
using OutlineRing = std::vector<OutlineVertex>;

/// A shell and then its holes, with the domain to the left.
using OutlineRegion = std::vector<OutlineRing>;

plane::Ring positionsOf(const OutlineRing& ring);
double perimeterOf(const OutlineRegion& region);
double areaOf(const OutlineRegion& region);

/// The least inner angle, which bounds the worst cell of any grid.
double sharpestAngle(const OutlineRegion& region);

/// Sorts the curves of a boundary without indices into regions. A hole that touches its shell
/// becomes part of it. Throws InputError, naming the rows, if curves cross or marks do not add up.
std::vector<OutlineRegion> outlineRegions(const GridBoundary& boundary);

} // namespace kerf
