#pragma once

#include "Text/AtomicFile.h"

#include <functional>
#include <vector>

namespace kerf
{

struct FileOfSet
{
  std::string path;
  std::function<void(AtomicFile&)> write;
};

/// Writes files that belong together. None takes its place until all are on the disk, so a full
/// disk leaves the old ones whole. Throws InputError.
void writeFileSet(const std::vector<FileOfSet>& files);

} // namespace kerf
