#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <random>
#include <string>

namespace kerf
{

/// Seeded piles of solids in the cube from -1 to 1. On the grid, every coordinate is a multiple of
/// an eighth and every turn one of 45 degrees, so faces, edges and corners coincide with the
/// mesh's.
class RandomScene
{
public:
  RandomScene(unsigned seed, bool onGrid)
    : m_random(seed)
    , m_onGrid(onGrid)
  {
  }

  std::string text()
  {
    return materials([&] { return solid(static_cast<int>(pick(3))); });
  }

  /// Plates from 0.0005 to 0.13 thick, and slits as thin through blocks.
  std::string plates()
  {
    return materials(
      [&]
      {
        const double thickness = std::ldexp(0.125, -static_cast<int>(pick(9)));
        const std::string plate = "box(" +
                                  list({number(-0.9, -0.2), number(-0.9, -0.2), 0, number(0.1, 0.9),
                                        number(0.1, 0.9), thickness}) +
                                  ")";
        return placed(pick(3) == 0 ? "difference(box(-0.5,-0.5,-0.4, 0.5,0.5,0.4), " + plate + ")"
                                   : plate);
      });
  }

  /// Wedges and notches from 1 to 32 degrees, and needles.
  std::string wedges()
  {
    return materials(
      [&]
      {
        const double slope = std::ldexp(0.625, -static_cast<int>(pick(6)));
        const std::string wedge = fmt::format("max(-z, z - {} * (x + 0.5))", slope);
        const std::array shapes = {"intersection(box(-0.75,-0.5,-0.5, 0.75,0.5,0.5), " + wedge +
                                     ")",
                                   "difference(box(-0.75,-0.5,-0.5, 0.75,0.5,0.5), " + wedge + ")",
                                   fmt::format("cone(0,0,-0.75, 0,0,0.75, {}, 0)", slope)};
        return placed(shapes[pick(3)]);
      });
  }

private:
  unsigned pick(unsigned count) { return m_random() % count; }

  template <typename Solid>
  std::string materials(const Solid& solidOf)
  {
    std::string scene = "bounds -1 -1 -1 1 1 1\n";
    for (unsigned material = 1 + pick(4); material > 0; --material)
    {
      scene += fmt::format("material m{} = {}\n", material, solidOf());
    }
    return scene;
  }

  double number(double least, double most)
  {
    const double value = least + (most - least) * static_cast<double>(pick(100'000)) / 100'000;
    return m_onGrid ? std::ceil(8 * value) / 8 : value;
  }

  /// Arguments in braces are evaluated in order, so every compiler draws the same scene.
  static std::string list(std::initializer_list<double> numbers)
  {
    return fmt::format("{}", fmt::join(numbers, ","));
  }

  std::string point(double least, double most)
  {
    return list({number(least, most), number(least, most), number(least, most)});
  }

  std::string primitive()
  {
    switch (pick(7))
    {
    case 0:
      return "sphere(0,0,0," + list({number(0.1, 0.8)}) + ")";
    case 1:
      return "cylinder(" +
             list({0, 0, number(-0.9, -0.2), 0, 0, number(0.1, 0.9), number(0.05, 0.5)}) + ")";
    case 2:
      return "cone(" + list({0, 0, -0.5, 0, 0, number(0.1, 0.9), number(0.1, 0.6), 0}) + ")";
    case 3:
      return "torus(0,0,0," + list({number(0.3, 0.6), number(0.03, 0.25)}) + ")";
    case 4:
      return "halfspace(" + list({1, number(-1, 1), number(-1, 1), number(-0.5, 0)}) + ")";
    default:
      const std::string low = point(-0.6, -0.13);
      return "box(" + low + "," + point(0, 0.6) + ")";
    }
  }

  std::string solid(int depth)
  {
    if (depth > 0)
    {
      constexpr std::array operations = {"union", "difference", "intersection", "difference"};
      const char* operation = operations[pick(4)];
      const std::string first = solid(depth - 1);
      return fmt::format("{}({}, {})", operation, first, solid(depth - 1));
    }
    return placed(primitive());
  }

  std::string placed(const std::string& shape)
  {
    const std::string axis = m_onGrid ? (pick(2) == 0 ? "1,0,0" : "0,1,0") : point(0.1, 1);
    const double angle = m_onGrid ? 45.0 * pick(3) : number(0, 360);
    return fmt::format("translate(rotate({}, {}, {}), {})", shape, axis, angle, point(-0.5, 0.5));
  }

  std::mt19937 m_random;
  bool m_onGrid;
};

} // namespace kerf
