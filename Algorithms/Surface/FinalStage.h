#pragma once

#include "Surface/Remeshing/Remesh.h"
#include "Surface/Triangulate.h"

namespace kerf::surface
{

/// What the final stage could not follow.
struct Losses
{
  std::size_t places = 0; ///< Cubes that hold surface of which the mesh has nothing.
  Vec3 example = Vec3::Zero();
};

struct FinalSurface
{
  Remeshed remeshed;
  Losses losses;
};

/// The spacing of the rays, and the length that edges aim at where nothing asks for less.
double raySpacing(const Box& bounds, const TriangulationOptions& options);
double finalEdgeLength(const Box& bounds, const TriangulationOptions& options);

/// The final mesh of a solid that lies within `bounds`: its faces are found, cut by each other in
/// an octree, and remeshed. Throws WorkLimitReached if `options.workLimit` is too low for that.
FinalSurface finalSurface(const Tape& solid, const Box& bounds, const TriangulationOptions& options,
                          Progress& progress);

} // namespace kerf::surface
