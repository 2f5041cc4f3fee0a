#pragma once

#include "Domain/Repair/Fabric.h"
#include "Domain/Triangles.h"

namespace kerf::shells
{

/// An edge of a gap, in the direction in which a facet that fills the gap would run through it.
struct GapEdge
{
  std::int32_t from;
  std::int32_t to;
  std::int32_t patch;
  Vec3 normal; ///< Of the facet beside it.
};

/// Appends triangles of `solid` that span closed loops of edges, so that a surface with these gaps
/// has a whole winding number everywhere. Cracks are zipped up, also between separate loops, and
/// holes are cut down ear by ear. Returns the area added.
double spanGaps(std::span<const Vec3> points, std::vector<GapEdge> edges, Material solid,
                LargeVector<Triangle>& triangles);

/// Joins the sets of facets whose rims run side by side, so that they face the same way.
void joinAcrossCracks(const Fabric& fabric, SignedSets& sheets);

} // namespace kerf::shells
