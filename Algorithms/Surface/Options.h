#pragma once

namespace kerf::surface
{

/// What the triangles that fill a hole keep least.
enum class HoleWeight
{
  Area,
  EdgeLength,
  Dihedral ///< The largest dihedral angle, and then the area.
};

/// How a vertex weighs its neighbours in fairing.
enum class FairingWeights
{
  Uniform,
  EdgeLength, ///< The inverse length of the edge.
  Curvature,  ///< Uniform, and then moved along the normals until the mean curvature is even.
  Published   ///< The length of the edge, as in the paper.
};

/// Which rims are filled.
enum class HoleChoice
{
  Auto, ///< Nested rims are joined by rings, and no lid is laid on the surface itself.
  All   ///< Each rim gets a lid.
};

} // namespace kerf::surface
