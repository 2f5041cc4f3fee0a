#include "Readers/Step/Step.h"
#include "Fuzz.h"

// Open CASCADE works in a child process, which gives the fuzzer no coverage. This shows that no
// damage gets past that process.
void kerf::parseFuzzed(const std::string& bytes)
{
  Progress progress;
  const StepModel model = parseStep(bytes, "fuzzed", {}, progress);
  requireSound(model.soup);
  require(model.solids.size() == model.soup.triangles.size());
}
