#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace kerf
{

/// The one error that Kerf throws. Its message is for users: it names the cause and the way out.
class InputError : public std::runtime_error
{
public:
  template <typename... Args>
  explicit InputError(fmt::format_string<Args...> format, Args&&... args)
    : std::runtime_error(fmt::format(format, std::forward<Args>(args)...))
  {
  }
};

} // namespace kerf
