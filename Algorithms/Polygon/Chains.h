#pragma once

#include "Polygon/Lists.h"

namespace kerf::polygon
{

struct Chains
{
  Rings loops;
  std::vector<Point> looseEnds; ///< The paths that are connected to one of these make no loop.
  Lists<Point> open = {};       ///< Those paths, joined wherever just two of them meet.
};

/// Joins paths, of two points or more, end to end into loops. A loop runs the way that most of it
/// does. Ends that have no equal are paired across gaps up to `tolerance` along each axis.
Chains chainPaths(Lists<Point> paths, std::int64_t tolerance);

/// Joins paths wherever just two of them meet, also across such gaps. A closed one ends with its
/// first point.
Lists<Point> joinPaths(Lists<Point> paths, std::int64_t tolerance);

} // namespace kerf::polygon
