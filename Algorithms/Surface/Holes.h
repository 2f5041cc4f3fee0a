#pragma once

#include "Core/Progress.h"
#include "Surface/Options.h"
#include "Surface/TriangleMesh.h"

#include <optional>

namespace kerf::surface
{

struct HoleOptions
{
  std::optional<double> maxSize =
    std::nullopt; ///< The diameter of a ball round the rim, about its centroid.
  HoleWeight weight = HoleWeight::Dihedral;
  bool refine = true;
  bool fair = true; ///< It moves the points that refinement adds.
  FairingWeights fairingWeights = FairingWeights::Curvature;
  HoleChoice holes = HoleChoice::Auto;
};

/// What fills the holes of a surface. Its points are numbered on from those of the surface.
struct HolePatches
{
  std::vector<Vec3> points;
  std::vector<Vec3> normals;
  std::vector<MeshTriangle> triangles;

  /// For each new point and triangle, a near one of the surface, from which to take its data.
  std::vector<MeshIndex> pointSources;
  std::vector<MeshIndex> triangleSources;
};

/// Fills, refines and fairs each hole (Liepa 2003). The surface need not be manifold or oriented.
/// Warns of rims that stay open, and of patches that cross the surface or each other.
/// Throws InputError if a coordinate is not finite.
HolePatches fillHoles(TriangleMesh surface, const HoleOptions& options, Progress& progress);

} // namespace kerf::surface
