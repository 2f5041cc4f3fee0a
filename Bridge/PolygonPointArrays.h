// Carries the point arrays of operands to the points of a result.
#pragma once

#include "Bridge/PolygonInput.h"
#include "Polygon/Polygons.h"

class vtkPointData;

namespace kerf
{

/// An operand, and where each point of the result lies in it. Without origins it gives nothing.
struct PointArraySource
{
  const PolygonInput* input;
  std::span<const polygon::PointOrigin> origins;
};

/// Whether there is any array for `interpolatePointArrays` to carry.
bool hasPointArrays(const PolygonInput& input);

/// Gives `output` every point array of the sources. A point takes its values from the first source
/// on whose edges it lies, or else from the first that surrounds it. Reals are interpolated, and
/// integers and text come from the nearest point. A missing value is NaN, 0 or "".
void interpolatePointArrays(std::span<const PointArraySource> sources, vtkPointData* output);

} // namespace kerf
