#pragma once

#include "Core/Progress.h"

namespace kerf
{

/// Runs `work` in a copy of this process, with one thread and no output, and returns its bytes.
///
/// Throws InputError with the message of whatever `work` throws. If the copy crashes or uses more
/// than `cpuSeconds`, the message starts with `who`. An abort ends the copy at once.
std::string runInChildProcess(const std::function<std::string()>& work, std::size_t cpuSeconds,
                              const std::string& who, Progress& progress);

} // namespace kerf
