#pragma once

#include "Core/Progress.h"
#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

/// For each point, the mean length of its edges outside the patches; 0 if it has none.
std::vector<double> rimScales(const TriangleMesh& mesh);

/// Splits the triangles of patches at their centroids, and flips their edges, until they are as
/// fine as the scales of their corners (Liepa 2003). New points and their scales are appended, and
/// the patches come after the other triangles, which stay as they are.
/// With a positive `growth`, the scale rises by that much for each unit of distance from the rim.
void refinePatches(TriangleMesh& mesh, std::vector<double>& scales, double growth,
                   Progress& progress);

} // namespace kerf::surface
