#pragma once

#include "Text/AtomicFile.h"

#include <sys/resource.h>

#include <csignal>
#include <filesystem>

namespace kerf
{

/// An empty folder that lasts as long as this object.
class ScratchFolder
{
public:
  ScratchFolder() { std::filesystem::create_directory(m_path); }
  ~ScratchFolder() { std::filesystem::remove_all(m_path); }

  std::string operator/(const std::string& name) const { return m_path / name; }

  [[nodiscard]] std::ptrdiff_t entryCount() const
  {
    return std::distance(std::filesystem::recursive_directory_iterator(m_path), {});
  }

private:
  std::filesystem::path m_path = temporaryBeside(std::filesystem::temp_directory_path() / "");
};

/// While this lasts, a write past `bytes` fails, as it does on a full disk.
class FileSizeLimit
{
public:
  explicit FileSizeLimit(rlim_t bytes)
  {
    getrlimit(RLIMIT_FSIZE, &m_before);
    const rlimit limit = {bytes, m_before.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() { setrlimit(RLIMIT_FSIZE, &m_before); }

private:
  rlimit m_before = {};
};

} // namespace kerf
