#pragma once

#include "Quality/FaceLinks.h"

#include <vector>

namespace kerf
{

/// The cells in an order that keeps neighbours close, and so the solver's matrix narrow.
std::vector<std::int32_t> reverseCuthillMcKee(const FaceLinks& links, Progress& progress);

} // namespace kerf
