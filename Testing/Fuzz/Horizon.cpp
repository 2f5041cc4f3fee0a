#include "Readers/Horizon/Horizon.h"
#include "Fuzz.h"

void kerf::parseFuzzed(const std::string& bytes)
{
  Progress progress;
  requireSound(parseHorizon(bytes, "fuzzed", {}, progress));
}
