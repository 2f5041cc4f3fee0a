#pragma once

#include "Surface/Remeshing/Sizing.h"

namespace kerf::surface
{

/// What a mesh is left with, in triangles.
struct Flaws
{
  std::size_t thin = 0; ///< With an angle under 10 degrees that is no corner of the solid.
  std::size_t crossing = 0;
  std::size_t deviating = 0;
};

/// Mends thin triangles by edits. Where one stays thin, crosses another or lies too far from the
/// surface, the edges round it are halved, down to `shortest`. Sizes only fall, so this ends.
Flaws repair(Workpiece& piece, const Sizing& sizing, double shortest, Progress& progress);

} // namespace kerf::surface
