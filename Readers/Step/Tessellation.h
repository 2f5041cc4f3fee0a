#pragma once

#include "Readers/Step/Step.h"

namespace kerf
{

/// The work of `parseStep`, on decoded text and in this process.
StepModel tessellateStep(const std::string& text, const std::string& name,
                         const StepOptions& options, Progress& progress);

} // namespace kerf
