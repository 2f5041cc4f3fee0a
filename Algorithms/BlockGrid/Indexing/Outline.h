#pragma once

#include "BlockGrid/Boundary.h"
#include "BlockGrid/Plane.h"

namespace kerf
{

struct OutlineVertex
{
  Vec2 position;
  RowOrigin origin;
  double turn = 0.0;        ///< The grid's quarter turns to the left here. Whole in a region.
  bool isShared = false;    ///< The outline passes this place more than once.
  bool isPinned = false;    ///< It must become a node.
  bool leadsAlongI = false; ///< Its edge is on the side that follows the first mark in the input.
};

/// The first vertex is not repeated.
using OutlineRing = std::vector<OutlineVertex>;

/// A shell and then its holes, with the domain to the left.
using OutlineRegion = std::vector<OutlineRing>;

/// The share of its area by which a grid may miss an outline without a word.
constexpr double toleratedAreaMiss = 0.01;

plane::Ring positionsOf(const OutlineRing& ring);
double perimeterOf(const OutlineRegion& region);
double areaOf(const OutlineRegion& region);

/// Whether a ring's marks are all the corners that it needs. Rounded fractions may not be.
bool hasAllCorners(const OutlineRing& ring, bool isHole);

/// The least inner angle, which bounds the worst cell of any grid.
double sharpestAngle(const OutlineRegion& region);

/// Sorts the curves of a boundary without indices into regions. A hole that touches its shell
/// becomes part of it. Throws InputError, naming the rows, if curves cross or marks do not add up.
std::vector<OutlineRegion> outlineRegions(const GridBoundary& boundary);

} // namespace kerf
