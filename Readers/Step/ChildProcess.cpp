#include "Readers/Step/ChildProcess.h"

#include "Core/Error.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <utility>

namespace kerf
{
namespace
{

/// The last bytes that the child sends. Without one of these, its answer is not whole.
constexpr std::string_view endOfResult = "\nresult";
constexpr std::string_view endOfError = "\nerror";

[[noreturn]] void answerAndExit(const std::function<std::string()>& work, rlim_t cpuSeconds,
                                int pipe)
{
  // The host's handlers would print a stack trace, or tell MPI to stop.
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGXCPU, SIGPIPE})
  {
    std::signal(signal, SIG_DFL);
  }
  const rlimit time = {cpuSeconds, cpuSeconds + 1};
  const rlimit noCore = {0, 0};
  setrlimit(RLIMIT_CPU, &time);
  setrlimit(RLIMIT_CORE, &noCore);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  std::string answer;
  try
  {
    answer = work().append(endOfResult);
  }
  catch (const std::exception& error)
  {
    answer = std::string(error.what()).append(endOfError);
  }
  catch (...)
  {
    _exit(1); // It must not unwind into the copy of its caller.
  }
  for (std::string_view rest = answer; !rest.empty();)
  {
    const ssize_t written = write(pipe, rest.data(), rest.size());
    if (written < 0 && errno != EINTR)
    {
      _exit(1);
    }
    rest.remove_prefix(std::max<ssize_t>(written, 0));
  }
  _exit(0);
}

/// A running child, and the pipe from it. It does not outlive this object.
class Child
{
public:
  Child(pid_t id, int pipe)
    : m_id(id)
    , m_pipe(pipe)
  {
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child()
  {
    close(m_pipe);
    if (m_id > 0)
    {
      kill(m_id, SIGKILL);
      wait();
    }
  }

  std::string readAll(Progress& progress) const
  {
    constexpr int millisecondsBetweenChecks = 50;
    std::string bytes;
    std::array<char, 1 << 16> block{};
    for (pollfd source = {m_pipe, POLLIN, 0};; progress.check())
    {
      if (poll(&source, 1, millisecondsBetweenChecks) > 0)
      {
        const ssize_t count = read(m_pipe, block.data(), block.size());
        if (count == 0 || (count < 0 && errno != EINTR))
        {
          return bytes;
        }
        bytes.append(block.data(), std::max<ssize_t>(count, 0));
      }
    }
  }

  /// Returns the signal that ended it, or 0.
  int wait()
  {
    int status = 0;
    for (const pid_t id = std::exchange(m_id, 0); waitpid(id, &status, 0) < 0 && errno == EINTR;)
    {
    }
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  }

private:
  pid_t m_id;
  int m_pipe;
};

} // namespace

std::string runInChildProcess(const std::function<std::string()>& work, std::size_t cpuSeconds,
                              const std::string& who, Progress& progress)
{
  std::array<int, 2> ends = {-1, -1};
  const pid_t id = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  const int cause = errno;
  if (id == 0)
  {
    close(ends[0]);
    answerAndExit(work, cpuSeconds, ends[1]);
  }
  close(ends[1]);
  Child child(id, ends[0]);
  if (id < 0)
  {
    throw InputError("{} could not be started: {}.", who, std::generic_category().message(cause));
  }
  std::string answer = child.readAll(progress);
  const int signal = child.wait();
  if (signal == 0 && answer.ends_with(endOfResult))
  {
    answer.resize(answer.size() - endOfResult.size());
    return answer;
  }
  if (signal == 0 && answer.ends_with(endOfError))
  {
    throw InputError("{}", answer.substr(0, answer.size() - endOfError.size()));
  }
  if (signal == SIGXCPU)
  {
    throw InputError("{} did not finish in {} s. The file may be damaged, or Tolerance too fine.",
                     who, cpuSeconds);
  }
  throw InputError("{} {}.", who,
                   signal == SIGKILL ? "was stopped, perhaps for lack of memory"
                                     : "crashed on this file, which may be damaged");
}

} // namespace kerf
