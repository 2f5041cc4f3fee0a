#pragma once

#include "Readers/Gis/LineJoints.h"

namespace kerf::gis
{

/// A closed line. Its first point is not repeated.
struct Loop
{
  std::vector<Vec3> points;
  std::size_t layer;
};

struct TracedLoops
{
  std::vector<Loop> loops;
  std::vector<Stroke> open;  ///< On no loop.
  std::vector<Stroke> inner; ///< They only divide the inside of a loop, as a diagonal does.
};

/// Finds the loops that bound a region under the even-odd rule. Where an odd number of loops' sides
/// meet, that rule has no meaning, and the outermost loop is taken. A loop has the layer of its
/// earliest line.
TracedLoops traceLoops(const StrokeGraph& graph, const std::vector<Stroke>& strokes);

} // namespace kerf::gis
