#pragma once

#include "Core/Progress.h"

#include <deque>
#include <string>
#include <vector>

namespace kerf::gis
{

/// While it lives, GDAL on this thread fetches nothing that a file links to, and prints nothing.
class GdalScope
{
public:
  /// `name` starts each message.
  explicit GdalScope(std::string name);
  GdalScope(const GdalScope&) = delete;
  GdalScope& operator=(const GdalScope&) = delete;
  ~GdalScope();

  /// Puts bytes in a file in a folder in memory, which lasts as long as the scope. Returns its
  /// path.
  std::string hold(std::string bytes, const std::string& fileName);

  /// Throws InputError if GDAL has reported a failure.
  void check() const;

  void forgetFailure() { m_failure.clear(); }

  void passWarningsTo(Progress& progress) const;

private:
  void note(bool isFailure, std::string message);

  std::string m_name;
  std::string m_folder;
  std::deque<std::string> m_heldBytes;
  std::string m_failure;
  std::vector<std::string> m_warnings;
  bool m_refusedLink = false;
};

} // namespace kerf::gis
