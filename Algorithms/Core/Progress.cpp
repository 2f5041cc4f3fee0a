#include "Core/Progress.h"

#include <algorithm>

namespace kerf
{

Progress::Progress(Listener listener)
  : m_listener(std::move(listener))
{
}

void Progress::stage(double from, double to)
{
  m_from = from;
  m_to = to;
  check();
}

void Progress::report(double fraction)
{
  if (m_listener && std::this_thread::get_id() == m_owner)
  {
    m_done = std::max(m_done, m_from + fraction * (m_to - m_from));
    const auto now = std::chrono::steady_clock::now();
    if (now >= m_nextCall)
    {
      m_nextCall = now + std::chrono::milliseconds(50); // A listener may repaint a window.
      m_aborted = m_aborted || !m_listener(m_done);
    }
  }
  if (m_aborted)
  {
    throw Aborted();
  }
}

void Progress::warn(std::string message)
{
  const std::lock_guard lock(m_warningMutex);
  m_warnings.push_back(std::move(message));
}

} // namespace kerf
