#pragma once

#include "Surface/RayCasting/Rays.h"

namespace kerf::surface
{

/// Halves the beams of a grid, by whole rows and columns, where a wall or a gap stands nearly along
/// the rays and is too thin for them to follow. Returns how many of the probes that found such a
/// wall still find it too thin.
std::size_t refineAtThinWalls(const Tape& tape, RayGrid& grid, Progress& progress);

} // namespace kerf::surface
