#pragma once

#include "Core/Geometry.h"

#include <array>
#include <vector>

namespace kerf::gis
{

/// A straight piece of an open line in a drawing. Only x and y decide where pieces meet.
struct Stroke
{
  std::array<Vec3, 2> ends;
  std::size_t line; ///< The same for all pieces of one line, and rising in the drawing's order.
  std::size_t layer;
  double lineLength;
};

/// Strokes as the edges of a graph. No two join the same nodes.
struct StrokeGraph
{
  struct Edge
  {
    std::array<std::size_t, 2> nodes;
    std::size_t stroke;
  };
  std::vector<Vec3> nodes;
  std::vector<Edge> edges;

  /// The widest gap that was closed although it is more than rounding, and where it is.
  double gap = 0.0;
  Vec3 gapPlace = Vec3::Zero();
};

enum class Joints
{
  EndToEnd,
  EndToSide ///< Also where a line ends on another, or runs along it.
};

/// Joins strokes where they meet to within a millionth of their lines' lengths. An end that is
/// still loose then reaches across 5 % of those, or 0.1 % of the whole if that is less.
StrokeGraph joinStrokes(const std::vector<Stroke>& strokes, Joints joints);

} // namespace kerf::gis
