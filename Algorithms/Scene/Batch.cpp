// Runs a tape over rows of points, compiled once for each instruction set.
// Only correctly rounded instructions are used, so every processor gives the same bits.
#include "Scene/Tape.h"

#include <cmath>
#include <limits>

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Scene/Batch.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using Pack = hn::Vec<Tag>;
constexpr Tag tag;
constexpr std::size_t rowLength = 64;
constexpr double infinity = std::numeric_limits<double>::infinity();

/// The rows of a step's operands and result. With slopes, three more rows follow each.
struct Rows
{
  const double* a;
  const double* b;
  double* out;
  std::size_t count;
};

/// Applies `value(a, b)`, and for each axis `slope(a, b, value, slopeOfA, slopeOfB)`.
template <bool Slopes, typename Value, typename Slope>
HWY_INLINE void mapRows(const Rows& rows, const Value& value, const Slope& slope)
{
  const auto [rowA, rowB, out, count] = rows;
  for (std::size_t lane = 0; lane < count; lane += hn::Lanes(tag))
  {
    const Pack a = hn::Load(tag, rowA + lane);
    const Pack b = hn::Load(tag, rowB + lane);
    const Pack result = value(a, b);
    hn::Store(result, tag, out + lane);
    for (std::size_t at = lane + rowLength; Slopes && at < 4 * rowLength; at += rowLength)
    {
      hn::Store(slope(a, b, result, hn::Load(tag, rowA + at), hn::Load(tag, rowB + at)), tag,
                out + at);
    }
  }
}

template <bool Slopes>
void mapLanes(Op op, const Rows& rows)
{
  for (std::size_t lane = 0; lane < rows.count; ++lane)
  {
    const double a = rows.a[lane];
    const double b = rows.b[lane];
    rows.out[lane] = apply(op, a, b);
    if constexpr (Slopes)
    {
      const auto [byA, byB] = partialsOf(op, a, b, rows.out[lane]);
      for (std::size_t at = lane + rowLength; at < 4 * rowLength; at += rowLength)
      {
        rows.out[at] = byA * rows.a[at] + byB * rows.b[at];
      }
    }
  }
}

template <bool Slopes>
HWY_INLINE void runOperation(Op op, const Rows& rows)
{
  using P = Pack;
  const auto map = [&](const auto& value, const auto& slope)
  { mapRows<Slopes>(rows, value, slope); };
  const auto choose = [&](const auto& takesB)
  {
    map([&](P a, P b) { return hn::IfThenElse(takesB(a, b), b, a); },
        [&](P a, P b, P, P da, P db) { return hn::IfThenElse(takesB(a, b), db, da); });
  };
  switch (op)
  {
  case Op::Negate:
    return map([](P a, P) { return hn::Neg(a); }, [](P, P, P, P da, P) { return hn::Neg(da); });
  case Op::Complement:
    return map([](P a, P)
               { return hn::Neg(hn::IfThenElse(hn::IsNaN(a), hn::Set(tag, infinity), a)); },
               [](P, P, P, P da, P) { return hn::Neg(da); });
  case Op::Abs:
    return map([](P a, P) { return hn::Abs(a); }, [](P a, P, P, P da, P)
               { return hn::IfThenElse(a < hn::Zero(tag), hn::Neg(da), da); });
  case Op::Square:
    return map([](P a, P) { return a * a; }, [](P a, P, P, P da, P) { return (a + a) * da; });
  case Op::Sqrt:
    return map([](P a, P) { return hn::Sqrt(a); }, [](P, P, P root, P da, P)
               { return da * hn::IfThenElseZero(root > hn::Zero(tag), hn::Set(tag, 0.5) / root); });
  case Op::Add:
    return map([](P a, P b) { return a + b; }, [](P, P, P, P da, P db) { return da + db; });
  case Op::Subtract:
    return map([](P a, P b) { return a - b; }, [](P, P, P, P da, P db) { return da - db; });
  case Op::Multiply:
    return map([](P a, P b) { return a * b; },
               [](P a, P b, P, P da, P db) { return a * db + b * da; });
  case Op::Divide:
    return map([](P a, P b) { return a / b; },
               [](P, P b, P ratio, P da, P db) { return (da - ratio * db) / b; });
  case Op::Min:
    return choose([](P a, P b) { return hn::Or(b < a, hn::IsNaN(a)); });
  case Op::Max:
    return choose([](P a, P b) { return hn::Or(b > a, hn::IsNaN(b)); });
  default:
    return mapLanes<Slopes>(op, rows);
  }
}

HWY_INLINE void fillRow(double* row, std::size_t count, double value)
{
  for (std::size_t lane = 0; lane < count; lane += hn::Lanes(tag))
  {
    hn::Store(hn::Set(tag, value), tag, row + lane);
  }
}

template <bool Slopes>
HWY_INLINE void loadLeaf(const Step& step, std::span<const Vec3> points, double* out)
{
  const auto axis = static_cast<int>(step.op);
  fillRow(out, points.size(), step.constant); // Also clears the spare lanes of the last pack.
  for (std::size_t lane = 0; step.op != Op::Constant && lane < points.size(); ++lane)
  {
    out[lane] = points[lane][axis];
  }
  for (int by = 0; Slopes && by < 3; ++by)
  {
    fillRow(out + (by + 1) * rowLength, points.size(), by == axis ? 1 : 0);
  }
}

/// Returns the rows of the result, for at most `rowLength` points.
template <bool Slopes>
const double* runSteps(std::span<const Step> steps, std::span<const Vec3> points, double* scratch)
{
  const auto rowOf = [&](const Step& step)
  { return scratch + step.slot * rowLength * (Slopes ? 4 : 1); };
  for (const Step& step : steps)
  {
    if (arity(step.op) == 0)
    {
      loadLeaf<Slopes>(step, points, rowOf(step));
    }
    else
    {
      runOperation<Slopes>(
        step.op, {rowOf(steps[step.a]), rowOf(steps[step.b]), rowOf(step), points.size()});
    }
  }
  return rowOf(steps.back());
}

void runTape(const Tape& tape, std::span<const Vec3> points, double* values, Vec3* gradients)
{
  struct alignas(64) Row
  {
    double lanes[rowLength];
  };
  thread_local std::vector<Row> rows;
  rows.resize(std::max(rows.size(), 4 * tape.slotCount()));
  auto* const scratch = reinterpret_cast<double*>(rows.data());
  for (std::size_t first = 0; first < points.size(); first += rowLength)
  {
    const auto batch = points.subspan(first, std::min(rowLength, points.size() - first));
    const double* result = gradients != nullptr ? runSteps<true>(tape.steps(), batch, scratch)
                                                : runSteps<false>(tape.steps(), batch, scratch);
    for (std::size_t lane = 0; lane < batch.size(); ++lane)
    {
      values[first + lane] = result[lane] < infinity ? result[lane] : infinity;
    }
    for (std::size_t lane = 0; gradients != nullptr && lane < batch.size(); ++lane)
    {
      const double* slope = result + rowLength + lane;
      const bool finite =
        std::isfinite(result[lane] + slope[0] + slope[rowLength] + slope[2 * rowLength]);
      for (int axis = 0; axis < 3; ++axis)
      {
        gradients[first + lane][axis] = finite ? slope[axis * rowLength] : 0.0;
      }
    }
  }
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf
{

HWY_EXPORT(runTape);

void Tape::evaluate(std::span<const Vec3> points, std::span<double> values) const
{
  HWY_DYNAMIC_DISPATCH(runTape)(*this, points, values.data(), nullptr);
}

void Tape::evaluate(std::span<const Vec3> points, std::span<double> values,
                    std::span<Vec3> gradients) const
{
  HWY_DYNAMIC_DISPATCH(runTape)(*this, points, values.data(), gradients.data());
}

} // namespace kerf
#endif
