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

} // namespace kerf
