// Runs a tape at one point, with its gradient. It gives the bits that a batch does, without
// a batch's cost for each step.
#include "Scene/Tape.h"

#include <cmath>
#include <limits>

namespace kerf
{
namespace
{

/// The three partial derivatives, and then the value.
using Dual = Eigen::Array4d;

Dual dualOf(double value, const Dual& slopes)
{
  return {slopes[0], slopes[1], slopes[2], value};
}

Dual applyToDuals(Op op, const Dual& da, const Dual& db)
{
  const double a = da[3];
  const double b = db[3];
  switch (op)
  {
  case Op::Add:
    return da + db;
  case Op::Subtract:
    return da - db;
  case Op::Multiply:
    return dualOf(a * b, a * db + b * da);
  case Op::Square:
    return dualOf(a * a, (a + a) * da);
  case Op::Divide:
    return dualOf(a / b, (da - a / b * db) / b);
  case Op::Sqrt:
    return dualOf(std::sqrt(a), da * (a > 0 ? 0.5 / std::sqrt(a) : 0));
  case Op::Negate:
    return -da;
  case Op::Complement:
    return dualOf(apply(op, a, b), -da);
  case Op::Abs:
    return dualOf(std::abs(a), a < 0 ? -da : da);
  case Op::Min:
    return b < a || std::isnan(a) ? db : da;
  case Op::Max:
    return b > a || std::isnan(b) ? db : da;
  default:
    const double value = apply(op, a, b);
    const auto [byA, byB] = partialsOf(op, a, b, value);
    return dualOf(value, byA * da + byB * db);
  }
}

} // namespace

double Tape::value(const Vec3& point, Vec3& gradient) const
{
  thread_local std::vector<Dual> scratch;
  if (scratch.size() < size())
  {
    scratch.resize(size());
  }
  Dual* const duals = scratch.data();
  Dual* next = duals;
  for (const Step& step : m_steps)
  {
    if (arity(step.op) > 0)
    {
      *next++ = applyToDuals(step.op, duals[step.a], duals[step.b]);
      continue;
    }
    const auto along = [&](Op axis) { return step.op == axis ? 1.0 : 0.0; };
    *next++ = {along(Op::X), along(Op::Y), along(Op::Z),
               step.op == Op::Constant ? step.constant : point[static_cast<int>(step.op)]};
  }
  const Dual& result = duals[size() - 1];
  gradient = std::isfinite(result.sum()) ? Vec3(result.head<3>()) : Vec3::Zero();
  return std::isnan(result[3]) ? std::numeric_limits<double>::infinity() : result[3];
}

} // namespace kerf
