#pragma once

#include "Surface/Remeshing/Workpiece.h"

namespace kerf::surface
{

/// A triangle of a better shape has no angle under 11 degrees.
inline constexpr double safeShape = 0.35;

/// Whether a triangle faces inward, or has an angle under `degrees` that is no corner of the solid.
bool isThin(const Workpiece& piece, MeshIndex edge, double degrees);

/// Where faces touch, the solid narrows to nothing, and no size of triangle can follow it. Takes
/// out thin and crossing triangles by edits that may give up a crease, and each move the surface by
/// no more than `tolerance`. The vertices stay on the true surface, and each edit lowers one cost.
/// The triangles that are looked at are counted off `allowance`, and no edit is tried once that is
/// spent. Returns the vertices of the triangles that changed.
Vertices dissolveContacts(Workpiece& piece, const std::vector<MeshIndex>& flawed, double tolerance,
                          std::size_t& allowance, Progress& progress);

} // namespace kerf::surface
