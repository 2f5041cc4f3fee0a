#pragma once

#include "Core/Geometry.h"

#include <algorithm>
#include <cmath>

#include <cstdint>

namespace kerf::polygon
{

using Index = std::uint32_t;
inline constexpr Index noIndex = ~Index{0};

/// Holds any cross product of lattice vectors, so every predicate is exact.
__extension__ using Wide = __int128;

/// A point of the lattice, at most 2^53 from the origin along each axis.
/// Points are ordered as a sweep meets them: by x, and then by y.
struct Point
{
  std::int64_t x;
  std::int64_t y;

  friend bool operator==(Point, Point) = default;
  friend bool operator<(Point a, Point b) { return a.x != b.x ? a.x < b.x : a.y < b.y; }
  friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
};

inline Wide cross(Point u, Point v)
{
  return Wide{u.x} * v.y - Wide{u.y} * v.x;
}

inline Wide dot(Point u, Point v)
{
  return Wide{u.x} * v.x + Wide{u.y} * v.y;
}

/// Twice the area of a triangle: positive if `c` is left of the line from `a` to `b`.
inline Wide turn(Point a, Point b, Point c)
{
  return cross(b - a, c - a);
}

/// The multiples of the last bit of the largest coordinate. Each of them is a double, so what is
/// valid on the lattice is valid as doubles.
class Lattice
{
public:
  explicit Lattice(double largestCoordinate)
  {
    int exponent = 0;
    std::frexp(largestCoordinate, &exponent);
    exponent = std::max(exponent - 53, -1022);
    m_step = std::ldexp(1.0, exponent);
    m_perStep = std::ldexp(1.0, -exponent);
  }

  [[nodiscard]] Point nearest(const Vec2& position) const
  {
    return {std::llrint(position.x() * m_perStep), std::llrint(position.y() * m_perStep)};
  }

  [[nodiscard]] double stepsIn(double length) const { return length * m_perStep; }

  [[nodiscard]] Vec2 position(Point point) const
  {
    return {static_cast<double>(point.x) * m_step, static_cast<double>(point.y) * m_step};
  }

private:
  double m_step;
  double m_perStep;
};

} // namespace kerf::polygon
