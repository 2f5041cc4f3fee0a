#pragma once

#include "Surface/Remeshing/Workpiece.h"

namespace kerf::surface
{

/// How long the edges should be.
struct Sizing
{
  double longest;
  double shortest;          ///< Curvature alone asks for no less,
  double shortestOnFillets; ///< and for no less than this on a face with kinks, such as a shell.
  double deviation;         ///< From the surface. It may be infinite.
  double coarseness = 1.0;  ///< Scales what the curvature allows, for a mesh that will be halved.

  [[nodiscard]] double sizeAt(const Workpiece& piece, MeshIndex vertex) const;
};

/// Gives these vertices their sizes, and lowers those of others so that sizes change gradually.
/// Returns the others.
Vertices updateSizes(Workpiece& piece, const Sizing& sizing, const Vertices& vertices);

} // namespace kerf::surface
