#include "Polygon/Segment.h"

namespace kerf::polygon
{
namespace
{

/// A fraction between 0 and 1, with a positive denominator.
struct Fraction
{
  Wide numerator;
  Wide denominator;
  double estimate = static_cast<double>(numerator) / static_cast<double>(denominator);
};

/// `start + length * fraction`. The product needs 165 bits, but it differs from a floating-point
/// estimate by a remainder of under 120, which arithmetic modulo 2^128 gives exactly.
Coordinate interpolate(std::int64_t start, std::int64_t length, const Fraction& fraction)
{
  __extension__ using Modular = unsigned __int128;
  const Wide denominator = fraction.denominator;
  std::int64_t steps = std::llrint(static_cast<double>(length) * fraction.estimate);
  auto remainder =
    static_cast<Wide>(static_cast<Modular>(length) * static_cast<Modular>(fraction.numerator) -
                      static_cast<Modular>(steps) * static_cast<Modular>(denominator));
  for (; 2 * remainder >= denominator; remainder -= denominator)
  {
    ++steps;
  }
  for (; 2 * remainder < -denominator; remainder += denominator)
  {
    --steps;
  }
  return Coordinate(start + steps, (remainder > 0 ? 1 : 0) - (remainder < 0 ? 1 : 0));
}

} // namespace

Place crossingOf(const Segment& lower, const Segment& upper)
{
  const Point way = lower.to - lower.from;
  const Point other = upper.to - upper.from;
  const Fraction along = {cross(other, upper.from - lower.from), cross(other, way)};
  return {interpolate(lower.from.x, way.x, along), interpolate(lower.from.y, way.y, along)};
}

} // namespace kerf::polygon
