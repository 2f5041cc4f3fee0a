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
  Curvature   ///< Uniform, and then moved along the normals until the mean curvature is even.
};

} // namespace kerf::surface
