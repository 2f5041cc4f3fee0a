#pragma once

#include "CutCell/Conditioning/Edit.h"

#include <optional>

namespace kerf::cutcell
{

/// Whether the edit under way parts cells of one material that were joined nearby, or joins cells
/// that were apart. It looks a few cells far, so a way round that is longer does not count.
std::optional<Passage> passageChangedBy(Edit& edit);

} // namespace kerf::cutcell
