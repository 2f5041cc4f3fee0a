#pragma once

#include "Core/Progress.h"
#include "Polygon/Lists.h"
#include "Polygon/Plane.h"
#include "Polygon/Rules.h"

namespace kerf::polygon
{

/// An operand on the lattice.
struct Outline
{
  Rings rings;
  FillRule rule = FillRule::NonZero; ///< Never Auto.

  /// The chains of lines that do not close, and so are not among the rings.
  Lists<Point> paths = {};
  std::vector<Point> looseEnds = {};
};

/// Puts cells on the plane's lattice, chains their lines, and turns Auto into a plain rule.
Outline outlineOf(std::span<const Cell> cells, const Plane& plane, FillRule rule,
                  Progress& progress);

/// An outline without rings: all lines, and the edges of faces, are paths.
Outline linesOf(std::span<const Cell> cells, const Plane& plane);

/// Rings that do not cross, and wind once around all that `rule` fills.
Rings dissolve(const Rings& rings, FillRule rule, Progress& progress);

} // namespace kerf::polygon
