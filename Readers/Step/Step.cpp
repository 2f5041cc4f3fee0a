#include "Readers/Step/Step.h"

#include "Core/Error.h"
#include "Readers/Step/ChildProcess.h"
#include "Readers/Step/Tessellation.h"
#include "Text/Encoding.h"
#include "Text/Words.h"

#include <cmath>

namespace kerf
{
namespace
{

/// Lists, one after another, as bytes that pass between two copies of one program.
class Message
{
public:
  explicit Message(std::string bytes = {})
    : m_bytes(std::move(bytes))
  {
  }

  template <typename List>
  void put(const List& list)
  {
    const std::size_t count = list.size();
    m_bytes.append(reinterpret_cast<const char*>(&count), sizeof(count));
    if constexpr (std::is_same_v<typename List::value_type, std::string>)
    {
      std::ranges::for_each(list, [&](const std::string& text) { put(text); });
    }
    else
    {
      m_bytes.append(reinterpret_cast<const char*>(list.data()), count * sizeof(list[0]));
    }
  }

  template <typename List>
  void take(List& list)
  {
    std::size_t count = 0;
    copyTo(&count, sizeof(count));
    list.resize(count);
    if constexpr (std::is_same_v<typename List::value_type, std::string>)
    {
      std::ranges::for_each(list, [&](std::string& text) { take(text); });
    }
    else
    {
      copyTo(list.data(), count * sizeof(list[0]));
    }
  }

  std::string release() { return std::move(m_bytes); }

private:
  void copyTo(void* to, std::size_t size)
  {
    m_taken += m_bytes.copy(static_cast<char*>(to), size, m_taken);
  }

  std::string m_bytes;
  std::size_t m_taken = 0;
};

template <typename Visit>
void forEachList(StepModel& model, const Visit& visit)
{
  visit(model.soup.points);
  visit(model.soup.triangles);
  visit(model.soup.patches);
  visit(model.soup.patchNames);
  visit(model.solids);
  visit(model.solidNames);
  visit(model.unit);
}

StepModel tessellated([[maybe_unused]] const std::string& text, const std::string& name,
                      [[maybe_unused]] const StepOptions& options,
                      [[maybe_unused]] Progress& progress)
{
#ifdef KERF_WITH_STEP
  return tessellateStep(text, name, options, progress);
#else
  throw InputError("{}: this build of Kerf reads no STEP files. Build it with KERF_WITH_STEP.",
                   name);
#endif
}

} // namespace

bool isStep(std::string_view bytes)
{
  std::string start(bytes.substr(0, 256));
  std::erase_if(start, [](char c) { return c <= ' ' || c > '~'; }); // In any encoding.
  return start.starts_with("ISO-10303-21");
}

StepModel parseStep(std::string bytes, const std::string& name, const StepOptions& options,
                    Progress& progress)
{
  if (!(options.tolerance >= 0 && std::isfinite(options.tolerance)) ||
      !(options.degrees >= 0.1 && options.degrees <= 90))
  {
    throw InputError("Tolerance must be 0 or more, and AngleTolerance from 0.1 to 90 degrees.");
  }
  const std::string text = decodeText(std::move(bytes), name);
  if (!isStep(text) || text.rfind("END-ISO-10303-21") == std::string::npos)
  {
    throw InputError("{}: {}", name,
                     isStep(text) ? "the STEP file has no last line. It may be cut short."
                                  : "this is not a STEP file, which starts with ISO-10303-21.");
  }
  // Open CASCADE can crash or loop on a damaged model, and cannot be stopped while it parses.
  const auto work = [&]
  {
    Progress own;
    StepModel model = tessellated(text, name, options, own);
    Message message;
    forEachList(model, [&](const auto& list) { message.put(list); });
    message.put(own.warnings());
    return message.release();
  };
  const std::size_t cpuSeconds = 300 + text.size() / 10'000;
  Message message(runInChildProcess(work, cpuSeconds, name + ": Open CASCADE", progress));
  StepModel model;
  forEachList(model, [&](auto& list) { message.take(list); });
  std::vector<std::string> warnings;
  message.take(warnings);
  std::ranges::for_each(warnings, [&](const std::string& warning) { progress.warn(warning); });
  return model;
}

} // namespace kerf
