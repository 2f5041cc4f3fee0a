#pragma once

#include "Polygon/Boundary.h"

namespace kerf::polygon
{

enum class OutputForm
{
  Filled,
  Contours
};

/// Polygons that are valid by the OGC rules, as triangles or as contours.
struct Region
{
  Array<Point> vertices;

  /// Sorted by polygon. A polygon's first contour is its shell, and the others are holes.
  Lists<Index> cells;
  Array<Index> polygonOfCell;
  Index polygonCount = 0;
};

/// Collects a boundary's edges into contours, nests them, and fills them if `form` asks for that.
Region regionWithin(Boundary boundary, OutputForm form, Progress& progress);

/// Rings that wind once around all that is within a boundary.
Rings ringsAround(const Boundary& boundary);

} // namespace kerf::polygon
