#pragma once

#include "Surface/Arrangement/Stitching.h"
#include "Surface/Remeshing/Repair.h"

namespace kerf::surface
{

struct RemeshOptions
{
  double spacing; ///< Of the rays. The least details and edges are fractions of it.
  double edgeLength;
  double coarsestLength; ///< The mesh is evened out at no more than this, and then subdivided.
  std::optional<double> maxDeviation;
  std::optional<double> featureAngle; ///< In degrees. Without one, only knife edges are kept.
  double maxTriangles;
};

struct Remeshed
{
  TriangleMesh mesh;
  std::vector<std::uint8_t> isFeature; ///< For each point, whether it is on a crease or a corner.
  Flaws flaws;
  std::size_t strays = 0; ///< Points that found no surface.
};

/// Turns the linear boundary of an octree's solid into nearly equilateral triangles on the true
/// surface, with edges along its creases. The genus and the number of pieces stay.
/// Throws InputError if the curvature asks for more than `maxTriangles`.
Remeshed remesh(LabelledMesh linear, const FaceOctree& octree, const RemeshOptions& options,
                Progress& progress);

} // namespace kerf::surface
