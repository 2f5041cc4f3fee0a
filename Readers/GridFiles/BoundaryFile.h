#pragma once

#include "BlockGrid/Boundary.h"

namespace kerf
{

/// Reads rows of `x y i j [r]`, with a blank line between curves, or gridgen's `x y [turn]`.
/// Throws InputError, starting with `name` and the line, if a row is neither.
GridBoundary parseGridBoundary(std::string bytes, const std::string& name);

} // namespace kerf
