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
  std::vector<Point> looseEnds =
    {}; ///< Of the chains of lines that do not close, and are left out.
};

/// Puts cells on the plane's lattice, chains their lines, and turns Auto into a plain rule.
Outline outlineOf(std::span<const Cell> cells, const Plane& plane, FillRule rule,
                  Progress& progress);

/// Rings that do not cross, and wind once around all that `rule` fills.
Rings dissolve(const Rings& rings, FillRule rule, Progress& progress);

} // namespace kerf::polygon
