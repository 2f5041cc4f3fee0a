#pragma once

#include "Surface/Triangulate.h"

namespace kerf::surface
{

/// How many triangles fit in the memory that can be used.
double affordableTriangles();

/// Throws InputError, with an estimate from a coarse grid of rays, if the surfaces of the solids
/// would not fit in memory or could not be told apart in doubles.
void checkBudget(std::span<const Tape> solids, const Box& bounds,
                 const TriangulationOptions& options, Progress& progress);

} // namespace kerf::surface
