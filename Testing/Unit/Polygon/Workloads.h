#pragma once

#include "Support.h"

#include <numbers>
#include <random>

// Large inputs, for tests and benchmarks. Shells run counter-clockwise.
namespace kerf::polygon
{

inline Vec2 polar(double radius, double angle)
{
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

/// A ring whose radius is a random walk. Its steps are `roughness` times those along the ring.
inline Path coast(int count, unsigned seed, double roughness)
{
  std::mt19937 random(seed);
  std::normal_distribution<double> normal;
  const double spacing = 2 * std::numbers::pi / count;
  std::vector<double> walk(count + 1);
  for (int k = 1; k <= count; ++k)
  {
    walk[k] = walk[k - 1] + roughness * spacing * normal(random);
  }

  Path ring;
  for (int k = 0; k < count; ++k)
  {
    const double height = walk[k] - walk[count] * k / count;
    ring.push_back(polar(std::exp(height), spacing * k));
  }
  return ring;
}

inline Paths fieldOfSquares(int side, double offset)
{
  Paths squares;
  for (int i = 0; i < side; ++i)
  {
    for (int j = 0; j < side; ++j)
    {
      squares.push_back(rectangle(i + offset, j + offset, i + offset + 0.75, j + offset + 0.75));
    }
  }
  return squares;
}

/// 24-gons at random, which cover a point `depth` times on average.
inline Paths discs(int count, double depth)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> place(0, std::sqrt(count * std::numbers::pi / depth));
  Paths rings(count);
  for (Path& ring : rings)
  {
    const Vec2 centre{place(random), place(random)};
    for (int k = 0; k < 24; ++k)
    {
      ring.push_back(centre + polar(1, std::numbers::pi * k / 12));
    }
  }
  return rings;
}

/// A band that winds outward, with 200 points a turn on each side.
inline Path spiral(int count, const Vec2& centre)
{
  Path ring(count);
  for (int k = 0; k < count / 2; ++k)
  {
    const double turns = k / 200.0;
    ring[k] = centre + polar(1.5 + turns, 2 * std::numbers::pi * turns);
    ring[count - 1 - k] = centre + polar(1 + turns, 2 * std::numbers::pi * turns);
  }
  return ring;
}

/// Frames around each other: shell, hole, shell, hole and so on.
inline Paths nestedSquares(int count, double offset)
{
  Paths rings;
  for (int k = count; k > 0; --k)
  {
    rings.push_back(rectangle(offset - k, offset - k, offset + k, offset + k));
    if ((count - k) % 2 == 1)
    {
      std::ranges::reverse(rings.back());
    }
  }
  return rings;
}

inline Paths stripes(int count, double offset)
{
  Paths rings;
  for (int k = 0; k < count; ++k)
  {
    rings.push_back(rectangle(offset, k + offset, count + offset, k + offset + 0.5));
  }
  return rings;
}

} // namespace kerf::polygon
