#pragma once

#include "Scene/Graph.h"

/// Vector algebra on expressions.
namespace kerf::terms
{

inline Term min(Term a, Term b)
{
  return call(Op::Min, a, b);
}

inline Term max(Term a, Term b)
{
  return call(Op::Max, a, b);
}

inline Term positivePart(Term a)
{
  return max(a.graph->number(0), a);
}

/// A product of factors that are known to be finite, so that a zero removes the other.
inline Term times(Term a, Term b)
{
  return a.is(0) ? a : b.is(0) ? b : a * b;
}

inline Term3 minus(const Term3& a, const Term3& b)
{
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline Term dot(const Term3& a, const Term3& b)
{
  return times(a[0], b[0]) + times(a[1], b[1]) + times(a[2], b[2]);
}

inline Term3 cross(const Term3& a, const Term3& b)
{
  const auto part = [&](int i, int j) { return times(a[i], b[j]) - times(a[j], b[i]); };
  return {part(1, 2), part(2, 0), part(0, 1)};
}

inline Term length(const Term3& a)
{
  return call(Op::Sqrt, dot(a, a));
}

inline Term length(Term a, Term b)
{
  return call(Op::Sqrt, a * a + b * b);
}

inline Term3 divided(const Term3& a, Term divisor)
{
  return {a[0] / divisor, a[1] / divisor, a[2] / divisor};
}

/// The distance from (u, v) to the segment between two points of that plane.
inline Term segmentDistance(Term u, Term v, Term u0, Term v0, Term u1, Term v1)
{
  const Term span = length(u1 - u0, v1 - v0);
  if (span.is(0))
  {
    return length(u - u0, v - v0);
  }
  const Term du = (u1 - u0) / span;
  const Term dv = (v1 - v0) / span;
  const Term along = times(u - u0, du) + times(v - v0, dv);
  return length(times(u - u0, dv) - times(v - v0, du), positivePart(max(-along, along - span)));
}

} // namespace kerf::terms
