#pragma once

#include "Surface/TriangleMesh.h"

namespace kerf::surface
{

/// The loops of edges that have one face.
struct Rims
{
  /// Each loop has distinct points, and runs against the triangles beside it, or most of them.
  std::vector<std::vector<MeshIndex>> loops;
  std::size_t looseEdges = 0; ///< Open edges that are part of no loop.
};

/// Where two open edges coincide but for rounding, as along a texture seam or in a soup, makes the
/// triangles share their points. Other points that coincide stay apart.
void closeSeams(TriangleMesh& mesh);

Rims findRims(const TriangleMesh& mesh);

} // namespace kerf::surface
