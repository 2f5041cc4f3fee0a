#pragma once

#include "Core/Progress.h"
#include "Scene/Tape.h"
#include "Surface/TriangleMesh.h"

#include <optional>

namespace kerf::surface
{

struct RemeshOptions
{
  double startLength; ///< About the length of the given mesh's edges.
  double edgeLength;
  std::optional<double> featureAngle; ///< In degrees. Without one, creases are not sought.
};

/// Turns a closed mesh near the surface of `tape` into nearly equilateral triangles on it, with
/// edges along its creases. Returns for each point whether it is on a crease or a corner.
std::vector<std::uint8_t> remesh(TriangleMesh& mesh, const Tape& tape, const RemeshOptions& options,
                                 Progress& progress);

} // namespace kerf::surface
