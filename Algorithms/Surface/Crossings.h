#pragma once

#include "Core/Progress.h"
#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

/// The triangles that pass through another, ascending. Two of which neither is among the first
/// `suspects` are not tested. Triangles that only touch, or lie in one plane, do not cross.
std::vector<MeshIndex> findCrossings(std::span<const Vec3> points,
                                     std::span<const MeshTriangle> triangles, std::size_t suspects,
                                     Progress& progress);

} // namespace kerf::surface
