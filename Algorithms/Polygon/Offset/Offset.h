#pragma once

#include "Polygon/Offset/OffsetCurve.h"
#include "Polygon/Polygons.h"

namespace kerf::polygon
{

struct OffsetOptions
{
  double distance = 0.0; ///< Positive grows, and negative shrinks.
  OffsetStyle style = {};
  FillRule fillRule = FillRule::Auto;
  OutputForm form = OutputForm::Filled;
  bool keepFeatures = false; ///< Offsets each feature on its own, so the results may overlap.
  bool inputIsLines = false; ///< Widens closed loops and the outlines of faces too.
};

/// Grows or shrinks the region that the cells bound, and widens the lines that do not close.
/// Distances are true ones in the cells' plane. The result is valid.
/// Throws InputError if the cells are not finite or not in one plane, or an option is out of range.
Polygons offset(Operand input, const OffsetOptions& options, Progress& progress);

} // namespace kerf::polygon
