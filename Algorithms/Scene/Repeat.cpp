// A point is taken back by whole steps to where the solid lies. Only the few copies that can reach
// it are asked, so a row costs the same however long it is.
#include "Scene/Repeat.h"

#include "Core/Error.h"
#include "Scene/Scene.h"
#include "Scene/Vectors.h"

#include <cmath>

namespace kerf::terms
{
namespace
{

constexpr int maxOverlappingCopies = 16;
constexpr double farthestReach = 1e6; ///< In steps.

/// How far intervals let a solid reach along an axis, in the given sense. None if without end.
std::optional<double> reachOf(const Tape& tape, int axis, double sense, double step)
{
  const double far = farthestReach * step;
  const auto isClearBeyond = [&](double from)
  {
    Box box(Vec3::Constant(-2 * far), Vec3::Constant(2 * far));
    (sense > 0 ? box.min() : box.max())[axis] = sense * from;
    return tape.interval(box).lower >= 0;
  };
  if (!isClearBeyond(far))
  {
    return std::nullopt;
  }
  double clear = far;
  for (double blocked = -far; clear - blocked > 1e-6 * step;)
  {
    (isClearBeyond((blocked + clear) / 2) ? clear : blocked) = (blocked + clear) / 2;
  }
  return sense * clear;
}

/// Where a solid starts and ends along an axis. None if it has no end.
std::optional<std::pair<double, double>> extentOf(Term solid, int axis, double step)
{
  const Tape tape = solid.graph->compile(solid);
  const std::optional<double> low = reachOf(tape, axis, -1, step);
  const std::optional<double> high = reachOf(tape, axis, 1, step);
  if (low && high && *high - *low < 2 * step)
  {
    return std::pair(*low, std::max(*low, *high));
  }
  try // One interval says little of a turned solid, so it takes the search.
  {
    const Box box = boundingBox({{"a"}, {tape}, std::nullopt});
    return box.isEmpty() ? std::pair(0.0, 0.0) : std::pair(box.min()[axis], box.max()[axis]);
  }
  catch (const InputError&)
  {
    return low && high ? std::optional(std::pair(*low, *high)) : std::nullopt;
  }
}

Field repeatAlong(const Field& solid, int axis, double step,
                  const std::optional<std::pair<double, double>>& extent)
{
  Graph& graph = *solid.sharp.graph;
  const auto [low, high] = extent.value_or(std::pair(0.0, 0.0));
  const double overlap = (high - low) / step;
  if (overlap > maxOverlappingCopies)
  {
    throw InputError(
      "expected a step in repeat of at least 1/{} of the solid's length {:.3g}, found {}",
      maxOverlappingCopies, high - low, step);
  }
  const Term middle = graph.number((low + high) / 2);
  const auto nearest = [&](int copies)
  {
    Term3 source = graph.position();
    const Term along = source[axis];
    const Term first =
      call(Op::Floor, (along - middle) / graph.number(step) + graph.number(1 - copies / 2.0));
    Field all;
    for (int copy = 0; copy < copies; ++copy)
    {
      source[axis] = along - step * (first + graph.number(copy));
      all = copy == 0 ? sampledAt(solid, source) : combine(Op::Min, all, sampledAt(solid, source));
    }
    return all;
  };
  // The distance outside needs the neighbour on either side, even where the sign does not.
  const int copies = static_cast<int>(overlap + 1e-3) + 1;
  return {nearest(copies).sharp, nearest(extent ? copies + 1 : 1).distance};
}

} // namespace

Field repeat(std::span<const Field> in)
{
  Field all = in[0];
  for (int axis = 0; axis < 3; ++axis)
  {
    const double step = std::abs(in[1 + axis].sharp.constant().value_or(NAN));
    if (!std::isfinite(step))
    {
      throw InputError("expected steps in repeat that are finite, and do not depend on x, y or z");
    }
    all = step > 0 ? repeatAlong(all, axis, step, extentOf(in[0].sharp, axis, step)) : all;
  }
  return all;
}

} // namespace kerf::terms
