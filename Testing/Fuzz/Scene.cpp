#include "Scene/Scene.h"
#include "Fuzz.h"

void kerf::parseFuzzed(const std::string& bytes)
{
  const Box box(Vec3::Zero(), Vec3::Ones());
  for (const Tape& tape : parseScene(bytes, 0.5).tapes)
  {
    const Interval range = tape.interval(box);
    const double value = tape.value(box.center());
    require(range.lower <= value && value <= range.upper);
  }
}
