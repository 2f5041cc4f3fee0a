#pragma once

#include "Surface/HoleFilling/Fill.h"

#include <optional>

namespace kerf::surface
{

/// The area vector of the polygon through these corners of a rim.
Vec3 facingOf(const Rim& rim, std::span<const int> polygon);

/// Two positions in `polygon`, ascending, whose chord is short, cuts off a fair share, and if
/// possible runs inside the polygon. None if the rim allows no such chord.
std::optional<std::pair<int, int>> findChord(const Rim& rim, std::span<const int> polygon);

} // namespace kerf::surface
