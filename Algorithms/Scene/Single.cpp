// Runs a tape at one point, with its gradient. It gives the bits that a batch does, without
// a batch's cost for each step.
#include "Scene/Tape.h"

#include <algorithm>
#include <array>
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

struct Wave
{
  double angle = NAN;
  double sine = NAN;
  double cosine = NAN;
};

/// A lattice takes the sine and the cosine of the same few angles, and each is the other's slope.
const Wave& waveAt(double angle)
{
  thread_local std::array<Wave, 4> recent;
  thread_local std::size_t count = 0;
  const auto known = std::ranges::find(recent, angle, &Wave::angle);
  return known != recent.end() && angle != 0 // The sine tells 0 from -0.
           ? *known
           : recent[count++ % recent.size()] = {angle, apply(Op::Sin, angle, angle),
                                                apply(Op::Cos, angle, angle)};
}

Dual dualOfStep(const Step& step, const Vec3& point, const Dual* duals)
{
  const Op op = step.op;
  const Dual& da = duals[step.a];
  const Dual& db = duals[step.b];
  const double a = da[3];
  const double b = db[3];
  switch (op)
  {
  case Op::X:
    return {1, 0, 0, point.x()};
  case Op::Y:
    return {0, 1, 0, point.y()};
  case Op::Z:
    return {0, 0, 1, point.z()};
  case Op::Constant:
    return {0, 0, 0, step.constant};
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
  case Op::Sin:
  case Op::Cos:
  {
    const Wave& wave = waveAt(a);
    return op == Op::Sin ? dualOf(wave.sine, wave.cosine * da)
                         : dualOf(wave.cosine, -wave.sine * da);
  }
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
    scratch.resize(size(), Dual::Zero());
  }
  Dual* const duals = scratch.data();
  Dual* next = duals;
  for (const Step& step : m_steps)
  {
    *next++ = dualOfStep(step, point, duals);
  }
  const Dual& result = duals[size() - 1];
  gradient = std::isfinite(result.sum()) ? Vec3(result.head<3>()) : Vec3::Zero();
  return std::isnan(result[3]) ? std::numeric_limits<double>::infinity() : result[3];
}

} // namespace kerf
