#pragma once

#include "Core/Progress.h"
#include "Scene/Tape.h"
#include "Surface/TriangleMesh.h"

#include <span>

namespace kerf::surface
{

/// How well a mesh follows the true surface, at each point.
struct Measures
{
  Buffer<Vec3> normals;      ///< The true ones. On a crease, or where there is none, the mesh's.
  Buffer<double> deviations; ///< The distance to the surface.

  /// In degrees, between the mesh's normal and the true one. On a crease, the mean over the
  /// triangles there of that angle at their centroids.
  Buffer<double> normalDeviations;
};

/// `isFeature` may be empty. The surface is sought within several times `length` of each point.
Measures measure(const TriangleMesh& mesh, std::span<const std::uint8_t> isFeature,
                 const Tape& tape, double length, Progress& progress);

} // namespace kerf::surface
