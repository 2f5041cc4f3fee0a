#pragma once

#include "Scene/Functions.h"

namespace kerf::terms
{

/// The union of the copies of a solid at all multiples of a step along each axis. A step of 0 makes
/// none. The solid may lie anywhere, and may be longer than the step.
Field repeat(std::span<const Field> in);

} // namespace kerf::terms
