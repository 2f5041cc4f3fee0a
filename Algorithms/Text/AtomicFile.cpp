#include "Text/AtomicFile.h"

#include "Core/Error.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <random>
#include <utility>

namespace kerf
{

std::string temporaryBeside(const std::string& path)
{
  std::random_device random;
  return std::filesystem::path(path).replace_filename(
    fmt::format(".kerf-{:08x}{:08x}", random(), random()));
}

AtomicFile::AtomicFile(std::string path)
  : m_path(std::move(path))
{
  if (m_path.empty())
  {
    throw InputError("No file is named. Set FileName.");
  }
  std::error_code missing;
  m_target = std::filesystem::canonical(m_path, missing);
  m_target = missing ? m_path : m_target;
  struct stat old = {};
  const bool replaces = ::stat(m_target.c_str(), &old) == 0;
  if (replaces && !S_ISREG(old.st_mode))
  {
    throw InputError("{}: cannot write the file: this is a folder or a device.", m_path);
  }
  if (replaces && ::access(m_target.c_str(), W_OK) != 0)
  {
    fail(); // A rename would get past the file's write protection.
  }
  m_temporary = temporaryBeside(m_target);
  m_descriptor = ::open(m_temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (m_descriptor < 0)
  {
    fail();
  }
  if (replaces)
  {
    ::fchmod(m_descriptor, old.st_mode & 0777);
  }
}

AtomicFile::~AtomicFile()
{
  if (m_descriptor >= 0)
  {
    ::close(m_descriptor);
  }
  if (!m_temporary.empty())
  {
    ::unlink(m_temporary.c_str());
  }
}

void AtomicFile::write(std::string_view bytes)
{
  constexpr std::size_t bufferSize = 1 << 20;
  if (m_buffer.size() + bytes.size() < bufferSize)
  {
    m_buffer.append(bytes);
    return;
  }
  flush();
  writeThrough(bytes);
}

void AtomicFile::commit()
{
  flush();
  // Some file systems report a full disk only now.
  if (::fsync(m_descriptor) != 0 || ::close(std::exchange(m_descriptor, -1)) != 0 ||
      ::rename(m_temporary.c_str(), m_target.c_str()) != 0)
  {
    fail();
  }
  m_temporary.clear();
}

void AtomicFile::flush()
{
  writeThrough({m_buffer.data(), m_buffer.size()});
  m_buffer.clear();
}

void AtomicFile::writeThrough(std::string_view bytes)
{
  while (!bytes.empty())
  {
    const ssize_t written = ::write(m_descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR)
    {
      fail();
    }
    bytes.remove_prefix(written < 0 ? 0 : written);
  }
}

void AtomicFile::fail() const
{
  const int cause = errno;
  throw InputError("{}: cannot write the file: {}.", m_path,
                   cause == ENOSPC ? "the disk is full" : std::generic_category().message(cause));
}

void writeFile(const std::string& path, std::string_view bytes)
{
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

} // namespace kerf
