#pragma once

#include <cstdint>
#include <utility>

namespace kerf
{

/// What one step of an expression does. NaN stands for "undefined", which is outside.
enum class Op : std::uint8_t
{
  X,
  Y,
  Z,
  Constant,

  Negate,
  Complement, ///< Like Negate, but what is undefined becomes inside.
  Abs,
  Square,
  Sqrt,
  Sin,
  Cos,
  Tan,
  Exp,
  Log,
  Floor,

  Add,
  Subtract,
  Multiply,
  Divide,
  Min, ///< A union: ignores an undefined operand. A tie takes the first.
  Max, ///< An intersection: undefined if an operand is. A tie takes the first.
  Power,
  Atan2
};

constexpr int arity(Op op)
{
  return op < Op::Negate ? 0 : op < Op::Add ? 1 : 2;
}

/// A step and the earlier steps that it reads. With one operand, `b` repeats `a`.
struct Step
{
  Op op = Op::Constant;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t slot = 0; ///< The row of scratch memory in which a tape keeps the result.
  double constant = 0.0;
};

/// The result of an operation that has operands. Batches give the same bits.
double apply(Op op, double a, double b);

/// The derivatives by each operand of an operation that the C library computes, given its value.
std::pair<double, double> partialsOf(Op op, double a, double b, double value);

} // namespace kerf
