#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

namespace kerf
{

/// A file that replaces `path` in one step, on `commit`, or not at all.
/// Every failure, a full disk among them, throws InputError and leaves the old file whole.
class AtomicFile
{
public:
  explicit AtomicFile(std::string path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);

  /// Writes like fmt::print, and so alike under every locale. "{}" keeps every bit of a double.
  template <typename... Args>
  void print(fmt::format_string<Args...> format, Args&&... args)
  {
    fmt::format_to(fmt::appender(m_buffer), format, std::forward<Args>(args)...);
    write({});
  }

  void commit();

private:
  void flush();
  void writeThrough(std::string_view bytes);
  [[noreturn]] void fail() const;

  std::string m_path;
  std::string m_target; ///< `m_path` with its links resolved, so that they survive.
  std::string m_temporary;
  int m_descriptor = -1;
  fmt::memory_buffer m_buffer;
};

/// Replaces a file with `bytes`, through an AtomicFile.
void writeFile(const std::string& path, std::string_view bytes);

/// A hidden name beside `path` that no other writer uses.
std::string temporaryBeside(const std::string& path);

} // namespace kerf
