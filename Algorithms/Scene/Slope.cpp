// The chain rule on intervals.
#include "Scene/Interval.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace kerf
{
namespace
{

constexpr Interval anySlope = {-std::numeric_limits<double>::infinity(),
                               std::numeric_limits<double>::infinity(), true};

Interval operator+(const Interval& a, const Interval& b)
{
  return apply(Op::Add, a, b);
}

Interval operator*(const Interval& a, const Interval& b)
{
  return apply(Op::Multiply, a, b);
}

Interval operator/(const Interval& a, const Interval& b)
{
  return apply(Op::Divide, a, b);
}

[[gnu::always_inline]] inline Interval of(Op op, const Interval& a)
{
  return apply(op, a, a);
}

Interval eitherOf(const Interval& a, const Interval& b)
{
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper), a.undefined || b.undefined};
}

bool isFlat(const Interval& slope)
{
  return slope.lower == 0 && slope.upper == 0;
}

bool isBounded(const Interval& a)
{
  return !a.undefined && std::isfinite(a.upper - a.lower);
}

Interval chainRule(Op op, const Interval& a, const Interval& b, const Interval& range,
                   const Interval& da, const Interval& db)
{
  switch (op)
  {
  case Op::Negate:
  case Op::Complement:
    return of(Op::Negate, da);
  case Op::Abs:
    return Interval{a.lower >= 0 ? 1.0 : -1.0, a.upper < 0 ? -1.0 : 1.0} * da;
  case Op::Square:
    return (a + a) * da;
  case Op::Sqrt:
    return da / (range + range);
  case Op::Sin:
    return of(Op::Cos, a) * da;
  case Op::Cos:
    return of(Op::Negate, of(Op::Sin, a)) * da;
  case Op::Tan:
    return da / of(Op::Square, of(Op::Cos, a));
  case Op::Exp:
    return range * da;
  case Op::Log:
    return da / a;
  case Op::Floor:
    return std::floor(a.lower) == std::floor(a.upper) ? Interval{0, 0} : anySlope;
  case Op::Add:
    return da + db;
  case Op::Subtract:
    return da + of(Op::Negate, db);
  case Op::Multiply:
    return a * db + b * da;
  case Op::Divide:
    return (da + of(Op::Negate, a / b * db)) / b;
  case Op::Min:
  case Op::Max:
    return eitherOf(da, db);
  case Op::Power:
    return b * apply(op, a, b + Interval{-1, -1}) * da +
           (isFlat(db) ? db : range * of(Op::Log, a) * db);
  default:
    return a.lower <= 0 && a.upper >= 0 && b.lower <= 0
             ? anySlope
             : (b * da + of(Op::Negate, a * db)) / (of(Op::Square, a) + of(Op::Square, b));
  }
}

} // namespace

Interval slopeOf(Op op, const Interval& a, const Interval& b, const Interval& range,
                 const Interval& slopeA, const Interval& slopeB)
{
  if (isFlat(slopeA) && isFlat(slopeB))
  {
    return slopeA;
  }
  const Interval slope = chainRule(op, a, b, range, slopeA, slopeB);
  return isBounded(slope) && isBounded(a) && isBounded(b) && isBounded(range) ? slope : anySlope;
}

} // namespace kerf
