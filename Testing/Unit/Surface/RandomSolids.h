#pragma once

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <random>
#include <string>

namespace kerf::surface
{

/// Seeded scene text. With an even seed the coordinates are multiples of 1/4, so faces coincide.
class RandomSolids
{
public:
  explicit RandomSolids(unsigned seed)
    : m_random(seed)
    , m_onGrid(seed % 2 == 0)
  {
  }

  std::string turned(const std::string& solid)
  {
    const std::string axis = numbers(3, 0.25, 1);
    return fmt::format("rotate({}, {}, {})", solid, axis, numbers(1, -180, 180));
  }

  std::string csg(int depth)
  {
    if (depth == 0)
    {
      return !m_onGrid && m_random() % 2 == 0 ? turned(primitive()) : primitive();
    }
    const char* operation =
      std::array{"union", "union", "difference", "difference", "intersection"}[m_random() % 5];
    const std::string first = csg(depth - 1);
    return fmt::format("{}({}, {})", operation, first, csg(static_cast<int>(m_random() % depth)));
  }

private:
  std::string numbers(int count, double low, double high)
  {
    const double value = low + (high - low) * static_cast<double>(m_random()) / 0x1p32;
    const std::string text = fmt::format("{}", m_onGrid ? std::round(4 * value) / 4 : value);
    return count == 1 ? text : text + "," + numbers(count - 1, low, high);
  }

  std::string primitive()
  {
    const std::string centre = numbers(3, -0.5, 0.5);
    const std::string low = numbers(3, -1, -0.2);
    const std::string high = numbers(3, 0.2, 1);
    const std::string radius = numbers(1, 0.2, 0.8);
    switch (m_random() % 7)
    {
    case 0:
      return fmt::format("sphere({}, {})", centre, radius);
    case 1:
      return fmt::format("cylinder({}, {}, {})", low, high, radius);
    case 2:
      return fmt::format("translate(cylinder(0,0,-0.5, 0,0,0.5, {}), {})", radius, centre);
    case 3:
      return fmt::format("cone({}, {}, {}, {})", low, high, radius, m_random() % 2 == 0 ? 0 : 0.25);
    case 4:
      return fmt::format("torus({}, {}, 0.25)", centre, radius);
    default:
      return fmt::format("box({}, {})", low, high);
    }
  }

  std::mt19937 m_random;
  bool m_onGrid;
};

} // namespace kerf::surface
