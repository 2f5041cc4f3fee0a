#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace kerf
{

/// Unwinds an algorithm whose caller asked it to stop. It is not an error.
class Aborted : public std::exception
{
public:
  [[nodiscard]] const char* what() const noexcept override { return "aborted"; }
};

/// An algorithm's line to its caller: progress, cancellation and warnings.
/// Any thread may use it, but the listener runs only on the thread that made it.
class Progress
{
public:
  /// Takes the fraction done, and returns whether to go on.
  using Listener = std::function<bool(double)>;

  Progress() = default;
  explicit Progress(Listener listener);

  /// Says that the next step of the work spans this part of the whole. Not for worker threads.
  void stage(double from, double to);

  /// Reports the fraction of the current stage that is done. Throws Aborted if told to stop.
  void report(double fraction);

  /// Throws Aborted if told to stop. It reads a clock, so call it per block of work, not per item.
  void check() { report(0.0); }

  void warn(std::string message);
  [[nodiscard]] const std::vector<std::string>& warnings() const { return m_warnings; }

private:
  Listener m_listener;
  std::thread::id m_owner = std::this_thread::get_id();
  std::chrono::steady_clock::time_point m_nextCall;
  double m_from = 0.0;
  double m_to = 1.0;
  double m_done = 0.0;
  std::atomic<bool> m_aborted = false;
  std::mutex m_warningMutex;
  std::vector<std::string> m_warnings;
};

} // namespace kerf
