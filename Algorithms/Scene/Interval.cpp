// Rounding to nearest is monotone, so + - * / and sqrt on the ends bound the computed values with
// no outward rounding. Only the C library's functions, which may be off by an ulp, are widened.
#include "Scene/Interval.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace kerf
{
namespace
{

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr Interval anything = {-endless, endless, true};
constexpr Interval nowhereDefined = {endless, -endless, true};

bool holdsZero(const Interval& a)
{
  return a.lower <= 0 && a.upper >= 0;
}

bool isEndless(const Interval& a)
{
  return a.lower == -endless || a.upper == endless;
}

Interval widened(const Interval& a)
{
  constexpr double slack = 4 * std::numeric_limits<double>::epsilon();
  return {a.lower * (a.lower > 0 ? 1 - slack : 1 + slack),
          a.upper * (a.upper > 0 ? 1 + slack : 1 - slack), a.undefined};
}

Interval magnitude(const Interval& a)
{
  return {std::max({a.lower, -a.upper, 0.0}), std::max(-a.lower, a.upper)};
}

Interval sum(const Interval& a, const Interval& b)
{
  const bool cancels =
    (a.upper == endless && b.lower == -endless) || (a.lower == -endless && b.upper == endless);
  return cancels ? anything : Interval{a.lower + b.lower, a.upper + b.upper};
}

Interval product(const Interval& a, const Interval& b)
{
  if ((isEndless(a) && holdsZero(b)) || (isEndless(b) && holdsZero(a)))
  {
    return anything;
  }
  return hull(a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper);
}

Interval quotient(const Interval& a, const Interval& b)
{
  if (isEndless(a) && isEndless(b))
  {
    return anything;
  }
  if (holdsZero(b))
  {
    return {-endless, endless, holdsZero(a)};
  }
  return hull(a.lower / b.lower, a.lower / b.upper, a.upper / b.lower, a.upper / b.upper);
}

/// Whether `a` may hold `phase` plus a multiple of `period`.
bool meetsPhase(const Interval& a, double phase, double period)
{
  const double slack = 1e-14 * (1 + std::max(-a.lower, a.upper));
  return std::ceil((a.lower - phase) / period - slack) <= (a.upper - phase) / period + slack;
}

Interval wave(Op op, const Interval& a, double crest)
{
  if (isEndless(a))
  {
    return {-1, 1, true};
  }
  constexpr double pi = std::numbers::pi;
  const double first = apply(op, a.lower, 0);
  const double last = apply(op, a.upper, 0);
  const Interval ends = widened({std::min(first, last), std::max(first, last)});
  return {meetsPhase(a, crest + pi, 2 * pi) ? -1 : ends.lower,
          meetsPhase(a, crest, 2 * pi) ? 1 : ends.upper};
}

Interval tangent(const Interval& a)
{
  if (isEndless(a) || meetsPhase(a, std::numbers::pi / 2, std::numbers::pi))
  {
    return {-endless, endless, isEndless(a)};
  }
  return widened({std::tan(a.lower), std::tan(a.upper)});
}

/// An increasing function that is undefined below zero.
Interval ofNonNegative(Op op, const Interval& a)
{
  if (a.upper < 0)
  {
    return nowhereDefined;
  }
  return {apply(op, std::max(a.lower, 0.0), 0), apply(op, a.upper, 0), a.lower < 0};
}

Interval power(const Interval& a, const Interval& b)
{
  const auto ofBase = [&](double lower, double upper)
  {
    return widened(hull(std::pow(lower, b.lower), std::pow(lower, b.upper),
                        std::pow(upper, b.lower), std::pow(upper, b.upper)));
  };
  if (a.lower > 0)
  {
    return ofBase(a.lower, a.upper);
  }
  const Interval size = magnitude(a);
  const Interval ofSize = ofBase(std::abs(size.lower), std::abs(size.upper));
  if (std::ceil(b.lower) <= b.upper || a.lower == -endless) // A negative base may have a power.
  {
    const bool whole = b.lower == b.upper && b.lower == std::floor(b.lower);
    if (whole && std::fmod(b.lower, 2) == 0)
    {
      return ofSize;
    }
    if (whole && std::isfinite(b.lower) && (b.lower > 0 || a.upper < 0))
    {
      return ofBase(a.lower, a.upper);
    }
    return {a.lower < 0 || b.lower < 0 ? -ofSize.upper : 0, ofSize.upper, a.lower < 0};
  }
  if (a.upper < 0)
  {
    return nowhereDefined;
  }
  Interval result = ofBase(0, std::abs(a.upper));
  result.undefined = a.lower < 0;
  return result;
}

Interval angle(const Interval& y, const Interval& x)
{
  if (holdsZero(y) && x.lower <= 0)
  {
    return widened({-std::numbers::pi, std::numbers::pi});
  }
  return widened(hull(std::atan2(y.lower, x.lower), std::atan2(y.lower, x.upper),
                      std::atan2(y.upper, x.lower), std::atan2(y.upper, x.upper)));
}

Interval lesser(const Interval& a, const Interval& b)
{
  double upper = std::min(a.upper, b.upper);
  upper = a.undefined ? std::max(upper, b.upper) : upper;
  upper = b.undefined ? std::max(upper, a.upper) : upper;
  return {std::min(a.lower, b.lower), upper, a.undefined && b.undefined};
}

Interval complement(const Interval& a)
{
  return {a.undefined ? -endless : -a.upper, -a.lower};
}

/// For operands that are defined somewhere, and leaving aside where they are not.
Interval applyToDefined(Op op, const Interval& a, const Interval& b)
{
  switch (op)
  {
  case Op::Negate:
    return {-a.upper, -a.lower};
  case Op::Abs:
    return magnitude(a);
  case Op::Square:
  {
    const Interval size = magnitude(a);
    return {size.lower * size.lower, size.upper * size.upper};
  }
  case Op::Sqrt:
    return ofNonNegative(op, a);
  case Op::Sin:
    return wave(op, a, std::numbers::pi / 2);
  case Op::Cos:
    return wave(op, a, 0);
  case Op::Tan:
    return tangent(a);
  case Op::Exp:
    return widened({std::exp(a.lower), std::exp(a.upper)});
  case Op::Log:
    return widened(ofNonNegative(op, a));
  case Op::Floor:
    return {std::floor(a.lower), std::floor(a.upper)};
  case Op::Add:
    return sum(a, b);
  case Op::Subtract:
    return sum(a, {-b.upper, -b.lower});
  case Op::Multiply:
    return product(a, b);
  case Op::Divide:
    return quotient(a, b);
  case Op::Max:
    return {std::max(a.lower, b.lower), std::max(a.upper, b.upper)};
  case Op::Power:
    return power(a, b);
  case Op::Atan2:
    return angle(a, b);
  default:
    return anything;
  }
}

} // namespace

Interval applyInGeneral(Op op, const Interval& a, const Interval& b)
{
  if (op == Op::Min)
  {
    return lesser(a, b);
  }
  if (op == Op::Complement)
  {
    return complement(a);
  }
  if (a.empty() || b.empty())
  {
    return nowhereDefined;
  }
  Interval result = applyToDefined(op, a, b);
  result.undefined = result.undefined || a.undefined || b.undefined;
  return result;
}

} // namespace kerf
