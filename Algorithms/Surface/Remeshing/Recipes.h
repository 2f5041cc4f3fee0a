#pragma once

#include "Core/Progress.h"
#include "Surface/Remeshing/Piece.h"

namespace kerf::surface
{

/// What is still to be done at a vertex, as bits.
inline constexpr std::uint8_t needsWork = 1;  ///< It has not been remeshed yet, or only at a seam.
inline constexpr std::uint8_t needsRetry = 2; ///< It has, but came out badly.

/// Remeshes a piece whose vertices have the given needs, and returns the needs that are left.
/// Where only a retry is needed, each `attempt` tries another recipe, and the piece changes only
/// for the better.
std::vector<std::uint8_t> remeshPiece(Piece& piece, std::vector<std::uint8_t> needs, int attempt,
                                      Progress& progress);

} // namespace kerf::surface
