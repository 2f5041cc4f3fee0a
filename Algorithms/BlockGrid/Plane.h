#pragma once

#include "Core/Geometry.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <vector>

/// Plane geometry for the block grid's steps.
namespace kerf::plane
{

constexpr double quarterTurn = std::numbers::pi / 2;

constexpr double radians(double degrees)
{
  return degrees * std::numbers::pi / 180;
}

inline double cross(const Vec2& a, const Vec2& b)
{
  return a.x() * b.y() - a.y() * b.x();
}

inline Vec2 leftOf(const Vec2& a)
{
  return {-a.y(), a.x()};
}

inline Vec2 direction(double angle)
{
  return {std::cos(angle), std::sin(angle)};
}

inline double heading(const Vec2& a)
{
  return std::atan2(a.y(), a.x());
}

/// The angle from `a` to `b`, in [-pi, pi].
inline double angleBetween(const Vec2& a, const Vec2& b)
{
  return std::atan2(cross(a, b), a.dot(b));
}

inline Vec2 lerp(const Vec2& a, const Vec2& b, double t)
{
  return a + t * (b - a);
}

inline double distanceToSegment(const Vec2& point, const Vec2& a, const Vec2& b)
{
  const Vec2 along = b - a;
  const double t = along.isZero(0.0) ? 0.0 : (point - a).dot(along) / along.squaredNorm();
  return (point - a - std::clamp(t, 0.0, 1.0) * along).norm();
}

/// A closed polygon, whose first point is not repeated.
using Ring = std::vector<Vec2>;

double signedArea(const Ring& ring);
double perimeter(const Ring& ring);

/// The angle by which `ring` turns left at its point `k`.
double turnAt(const Ring& ring, std::size_t k);

/// For each ring, the ring in which it is a hole, or -1 if it is a shell. Rings must not cross,
/// but may share edges; of two equal rings the earlier is the outer.
std::vector<int> shellsOfHoles(std::span<const Ring> rings);

} // namespace kerf::plane
