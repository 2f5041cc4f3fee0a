#include "Fuzz.h"
#include "Readers/Formats/Surface.h"

void kerf::parseFuzzed(const std::string& bytes)
{
  Progress progress;
  requireSound(parseSurface(bytes, "fuzzed", progress));
}
