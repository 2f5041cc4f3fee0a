#pragma once

#include "Core/Error.h"

#include <gmock/gmock.h>

namespace kerf
{

/// Matches a function that throws an InputError with `text` in its message.
inline auto refusesWith(const std::string& text)
{
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(text));
}

} // namespace kerf
