#pragma once

#include "Core/Progress.h"

#include <string_view>

namespace kerf
{

/// A reader's answer to ParaView's question whether it can read a file.
///
/// For an extension that other readers have too, `canRead` decides, and an exception means no. Any
/// other file is claimed even if it is damaged, so that the user gets the reader's error.
bool claimsFile(const char* path, std::initializer_list<std::string_view> sharedExtensions,
                const std::function<bool(Progress&)>& canRead);

/// Whether reading a file once more, only to try it, would keep the user waiting.
bool isLargeFile(const char* path);

} // namespace kerf
