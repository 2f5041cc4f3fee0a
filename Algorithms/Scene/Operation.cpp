#include "Scene/Operation.h"

#include <cmath>
#include <limits>

namespace kerf
{

double apply(Op op, double a, double b)
{
  switch (op)
  {
  case Op::Negate:
    return -a;
  case Op::Complement:
    return std::isnan(a) ? -std::numeric_limits<double>::infinity() : -a;
  case Op::Abs:
    return std::abs(a);
  case Op::Square:
    return a * a;
  case Op::Sqrt:
    return std::sqrt(a);
  case Op::Sin:
    return std::sin(a);
  case Op::Cos:
    return std::cos(a);
  case Op::Tan:
    return std::tan(a);
  case Op::Exp:
    return std::exp(a);
  case Op::Log:
    return std::log(a);
  case Op::Floor:
    return std::floor(a);
  case Op::Add:
    return a + b;
  case Op::Subtract:
    return a - b;
  case Op::Multiply:
    return a * b;
  case Op::Divide:
    return a / b;
  case Op::Min:
    return b < a || std::isnan(a) ? b : a;
  case Op::Max:
    return b > a || std::isnan(b) ? b : a;
  case Op::Power:
    return std::isnan(a) || std::isnan(b) ? a + b : std::pow(a, b);
  case Op::Atan2:
    return std::atan2(a, b);
  default:
    return a;
  }
}

std::pair<double, double> partialsOf(Op op, double a, double b, double value)
{
  switch (op)
  {
  case Op::Sin:
    return {std::cos(a), 0};
  case Op::Cos:
    return {-std::sin(a), 0};
  case Op::Tan:
    return {1 + value * value, 0};
  case Op::Exp:
    return {value, 0};
  case Op::Log:
    return {1 / a, 0};
  case Op::Floor:
    return {0, 0};
  case Op::Power:
    return {b * std::pow(a, b - 1), a > 0 ? value * std::log(a) : 0};
  default:
    return {b / (a * a + b * b), -a / (a * a + b * b)};
  }
}

} // namespace kerf
