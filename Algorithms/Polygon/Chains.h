#pragma once

#include "Polygon/Lists.h"

namespace kerf::polygon
{

struct Chains
{
  Rings loops;
  std::vector<Point> looseEnds; ///< The paths that are connected to one of these are left out.
};

/// Joins paths, of two points or more, end to end into loops. A loop runs the way that most of it
/// does. Ends that have no equal are paired across gaps up to `tolerance` along each axis.
Chains chainPaths(Lists<Point> paths, std::int64_t tolerance);

} // namespace kerf::polygon
