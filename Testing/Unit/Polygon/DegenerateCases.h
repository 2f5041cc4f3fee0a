#pragma once

#include "Support.h"

#include <random>

// Seeded small polygons that touch, overlap and cross, exactly or all but.
namespace kerf::polygon
{

inline int caseCount(int usual)
{
  const char* wanted = std::getenv("KERF_CASES");
  return wanted != nullptr ? std::atoi(wanted) : usual;
}

inline Paths latticeRings(std::mt19937& random, unsigned side)
{
  Paths rings(1 + random() % 3);
  for (Path& ring : rings)
  {
    ring.resize(3 + random() % 6);
    for (Vec2& point : ring)
    {
      point.x() = static_cast<double>(random() % side);
      point.y() = static_cast<double>(random() % side);
    }
  }
  return rings;
}

inline Paths moved(Paths paths, double distance)
{
  for (Path& path : paths)
  {
    for (Vec2& point : path)
    {
      point.array() += distance;
    }
  }
  return paths;
}

inline std::pair<Paths, Paths> degeneratePair(std::mt19937& random)
{
  const unsigned side = 3 + random() % 6;
  Paths a = latticeRings(random, side);
  const double tinyAngle = std::pow(10.0, std::uniform_real_distribution(-16.0, -8.0)(random));
  switch (random() % 4)
  {
  case 0:
    return {a, latticeRings(random, side)};
  case 1:
    return {a, turned(latticeRings(random, side), tinyAngle)};
  case 2:
    a = turned(a, std::uniform_real_distribution(0.0, 7.0)(random));
    [[fallthrough]];
  default:
    return {a, turned(a, tinyAngle)};
  }
}

} // namespace kerf::polygon
