#pragma once

#include "Scene/Operation.h"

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

/// Bounds the result of an operation that has operands.
Interval apply(Op op, const Interval& a, const Interval& b);

/// Bounds the derivative of an operation, given the ranges and derivatives of its operands.
/// The bound is endless where the result may jump or be undefined.
Interval slopeOf(Op op, const Interval& a, const Interval& b, const Interval& slopeA,
                 const Interval& slopeB);

} // namespace kerf
