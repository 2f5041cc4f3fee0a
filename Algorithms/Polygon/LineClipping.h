#pragma once

#include "Polygon/Polygons.h"

namespace kerf::polygon
{

/// Polylines, laid out as in a vtkPolyData, in the order and the direction of their cells.
struct ClippedLines
{
  Buffer<Vec3> points;
  Buffer<Id> offsets;
  Buffer<Id> connectivity;
  Buffer<int> featureIds;
  Array<PointOrigin> origins; ///< By point. A point that several cells share stays shared.
};

/// The parts of the lines, and of the outlines of the faces, that are inside or outside `clip`.
/// The clip's boundary counts as inside, so the two results add up to the lines. Lines are cut only
/// where they leave the result, and never against each other. `lines` must have features.
/// Throws InputError if the operands are not finite or not in one plane, or the clip is not closed.
ClippedLines clipLines(Operand lines, Operand clip, bool keepInside, FillRule clipRule,
                       Progress& progress);

} // namespace kerf::polygon
