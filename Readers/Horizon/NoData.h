#pragma once

#include "Core/Progress.h"

#include <optional>
#include <span>
#include <string>

namespace kerf
{

/// Sets to NaN the heights that only mark an undefined node.
///
/// Those are `declared`, which is the file's own mark, and the number in `choice`, which is the
/// user's. With neither, they are the usual marks, such as -9999, where they lie apart from all
/// other heights; a warning says if that is in doubt. The choice "none" keeps every height.
void markUndefined(std::span<double> heights, std::optional<double> declared,
                   const std::string& choice, const std::string& name, Progress& progress);

} // namespace kerf
