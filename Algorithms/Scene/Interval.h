#pragma once

#include "Scene/Operation.h"

#include <algorithm>
#include <cmath>

namespace kerf
{

/// Holds every value that an expression takes in a box, as it is computed in doubles.
struct Interval
{
  double lower = 0.0;
  double upper = 0.0;     ///< Below `lower` if the expression is defined nowhere.
  bool undefined = false; ///< Whether NaN may occur as well.

  [[nodiscard]] bool empty() const { return lower > upper; }
};

inline Interval hull(double a, double b, double c, double d)
{
  return {std::min(std::min(a, b), std::min(c, d)), std::max(std::max(a, b), std::max(c, d))};
}

/// As `apply`, which leaves to it the rare operations and what is endless or undefined.
Interval applyInGeneral(Op op, const Interval& a, const Interval& b);

/// Bounds the result of an operation that has operands.
[[gnu::always_inline]] inline Interval apply(Op op, const Interval& a, const Interval& b)
{
  const double width = (a.upper - a.lower) + (b.upper - b.lower);
  if (a.undefined || b.undefined || !std::isfinite(width))
  {
    return applyInGeneral(op, a, b);
  }
  const auto least = [&] { return std::max(std::max(a.lower, -a.upper), 0.0); };
  switch (op)
  {
  case Op::Negate:
  case Op::Complement:
    return {-a.upper, -a.lower};
  case Op::Add:
    return {a.lower + b.lower, a.upper + b.upper};
  case Op::Subtract:
    return {a.lower - b.upper, a.upper - b.lower};
  case Op::Multiply:
    return hull(a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper);
  case Op::Abs:
    return {least(), std::max(-a.lower, a.upper)};
  case Op::Square:
    return {least() * least(), std::max(a.lower * a.lower, a.upper * a.upper)};
  case Op::Sqrt:
    return a.lower >= 0 ? Interval{std::sqrt(a.lower), std::sqrt(a.upper)}
                        : applyInGeneral(op, a, b);
  case Op::Min:
    return {std::min(a.lower, b.lower), std::min(a.upper, b.upper)};
  case Op::Max:
    return {std::max(a.lower, b.lower), std::max(a.upper, b.upper)};
  default:
    return applyInGeneral(op, a, b);
  }
}

/// Bounds the derivative of an operation, given its range, and the ranges and derivatives of its
/// operands. The bound is endless where the result may jump or be undefined.
Interval slopeOf(Op op, const Interval& a, const Interval& b, const Interval& range,
                 const Interval& slopeA, const Interval& slopeB);

} // namespace kerf
