#pragma once

#include "Scene/Scene.h"
#include "Surface/Measure.h"
#include "Surface/Options.h"

namespace kerf::surface
{

enum class Stage
{
  Points,
  Quads,
  Filled,
  Refined,
  Faired,
  Final
};

struct TriangulationOptions
{
  int quadtreeLevels = 6; ///< There are 2^n rays along the longest side of the bounds.
  std::optional<int> rayLevels = std::nullopt; ///< By default four more than `quadtreeLevels`.
  Stage stage = Stage::Final;
  HoleWeight holeWeight = HoleWeight::EdgeLength;
  FairingWeights fairingWeights = FairingWeights::Uniform;
  std::optional<double> edgeLength = std::nullopt; ///< By default the spacing of the rays.
  std::optional<double> featureAngle = 25.0; ///< In degrees. Without one, creases are not sought.
  std::optional<double> maxDeviation = std::nullopt; ///< With one, sizes follow the curvature.

  /// For a preview. `Final` throws WorkLimitReached rather than run more steps of tapes than this,
  /// and the other stages add no rays at thin walls.
  std::optional<double> workLimit = std::nullopt;
};

struct MaterialSurface
{
  TriangleMesh mesh;
  Measures measures;
};

/// One surface for each material, closed and facing outward from `Stage::Filled` on.
/// The rays span the scene's stated bounds, or else its bounding box.
/// Throws InputError on bad options, and at once if the result would not fit in memory.
std::vector<MaterialSurface> triangulate(const Scene& scene, const TriangulationOptions& options,
                                         Progress& progress);

} // namespace kerf::surface
