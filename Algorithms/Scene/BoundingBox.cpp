// Each side of the box is found by branch and bound, with intervals as the proof.
#include "Core/Error.h"
#include "Scene/Scene.h"

#include <algorithm>
#include <bit>
#include <queue>

namespace kerf
{
namespace
{

constexpr double searchReach = 1e15;
constexpr double roughTolerance = 0.05; ///< These two are shares of the box's longest side.
constexpr double fineTolerance = 1e-3;
constexpr std::int64_t stepsForASide = 500'000;

/// The double with as many doubles between it and `a` as between it and `b`.
double middleDouble(double a, double b)
{
  if ((a < 0 && b > 0) || (a > 0 && b < 0))
  {
    return 0.0;
  }
  const auto sum =
    std::bit_cast<std::uint64_t>(std::abs(a)) + std::bit_cast<std::uint64_t>(std::abs(b));
  return (a + b < 0 ? -1 : 1) * std::bit_cast<double>(sum / 2);
}

/// Finds how far a solid reaches towards one side.
class SideSearch
{
public:
  SideSearch(const Tape& tape, int axis, bool upper, std::int64_t budget)
    : m_tape(tape)
    , m_axis(axis)
    , m_upper(upper)
    , m_budget(budget)
  {
  }

  /// Moves the side of `box` up to the solid, or empties the box.
  void tighten(Box& box, double tolerance)
  {
    if (shave(box, 0))
    {
      offer(box, tolerance);
    }
    while (!m_parts.empty() && m_work < m_budget && !settles(m_parts.top().box, tolerance))
    {
      const Box part = m_parts.top().box;
      m_parts.pop();
      int longest = 0;
      part.sizes().cwiseQuotient(box.sizes()).maxCoeff(&longest);
      Box low = part;
      Box high = part;
      low.max()[longest] = high.min()[longest] = part.center()[longest];
      offer(low, tolerance);
      offer(high, tolerance);
    }
    if (m_parts.empty())
    {
      box.setEmpty();
      return;
    }
    const double reach = m_parts.top().reach;
    const bool roundsToZero = reach <= 0 && -reach < 1e-16 * box.sizes()[m_axis];
    front(box) = roundsToZero ? 0.0 : m_upper ? reach : -reach;
  }

private:
  struct Part
  {
    Box box;
    double reach;
    double size;

    /// Of parts that reach equally far the smallest goes first, so a flat side is a single descent.
    bool operator<(const Part& other) const
    {
      return reach != other.reach ? reach < other.reach : size > other.size;
    }
  };

  double& front(Box& box) const { return (m_upper ? box.max() : box.min())[m_axis]; }
  double& back(Box& box) const { return (m_upper ? box.min() : box.max())[m_axis]; }

  bool isClearFrom(Box box, double from)
  {
    back(box) = from;
    m_work += static_cast<std::int64_t>(m_local.size());
    return m_local.interval(box).lower >= 0;
  }

  /// Cuts off the slab at the front that is provably outside, to within `tolerance`.
  /// Returns whether anything is left.
  bool shave(Box& box, double tolerance)
  {
    m_work += static_cast<std::int64_t>(m_tape.size()) / 8;
    if (m_tape.prune(box, m_local).lower >= 0)
    {
      return false;
    }
    double blocked = isClearFrom(box, front(box)) ? back(box) : front(box);
    while (std::abs(front(box) - blocked) > tolerance)
    {
      const double middle =
        tolerance > 0 ? (blocked + front(box)) / 2 : middleDouble(blocked, front(box));
      if (middle == blocked || middle == front(box))
      {
        break;
      }
      (isClearFrom(box, middle) ? front(box) : blocked) = middle;
    }
    return true;
  }

  /// The mean value form. On small boxes it is far tighter where a variable occurs many times.
  bool isClearBySlopes(const Box& box)
  {
    double margin = m_local.value(box.center());
    for (int axis = 0; axis < 3 && margin > 0; ++axis)
    {
      const Interval slope = m_local.slope(box, axis);
      margin -= std::max(-slope.lower, slope.upper) * box.sizes()[axis] * 0.5001;
      m_work += 2 * static_cast<std::int64_t>(m_local.size());
    }
    return margin > 0;
  }

  void offer(Box box, double tolerance)
  {
    if (shave(box, tolerance / 4) && !isClearBySlopes(box))
    {
      m_parts.push({box, m_upper ? front(box) : -front(box), box.sizes().sum()});
    }
  }

  /// Whether the solid comes, or may come, within `tolerance` of the front of `box`.
  [[nodiscard]] bool settles(Box box, double tolerance) const
  {
    Vec3 probe = box.center();
    probe[m_axis] = front(box) + (m_upper ? -tolerance : tolerance) / 2;
    return box.sizes().maxCoeff() <= tolerance / 4 || m_tape.value(probe) < 0;
  }

  const Tape& m_tape;
  int m_axis;
  bool m_upper;
  std::int64_t m_budget; ///< In steps of a tape.
  Tape m_local;
  std::priority_queue<Part> m_parts;
  std::int64_t m_work = 0;
};

Box tightened(const Tape& tape, Box box, double share, std::int64_t budget)
{
  Vec3 before;
  do // The tolerance follows the size of the box, so a box that shrank a lot is searched again.
  {
    before = box.sizes();
    for (int side = 0; side < 6 && !box.isEmpty(); ++side)
    {
      SideSearch(tape, side / 2, side % 2 == 1, budget).tighten(box, share * before.maxCoeff());
    }
  } while (!box.isEmpty() && (box.sizes().array() < 0.75 * before.array()).any());
  return box;
}

Box tightBoxWithin(const Tape& tape, const Box& box, int effort = 1)
{
  return tightened(tape, tightened(tape, box, roughTolerance, effort * stepsForASide),
                   fineTolerance, stepsForASide);
}

/// None unless the solid keeps well within `reach` of the origin.
std::optional<Box> tightBoxWithin(const Tape& tape, double reach, int effort)
{
  const Box box = tightBoxWithin(tape, Box(Vec3::Constant(-reach), Vec3::Constant(reach)), effort);
  const bool clear =
    box.isEmpty() || std::max(-box.min().minCoeff(), box.max().maxCoeff()) < reach / 2;
  return clear ? std::optional(box) : std::nullopt;
}

std::optional<Box> tightBoxAnywhere(const Tape& tape)
{
  if (auto box = tightBoxWithin(tape, searchReach, 2))
  {
    return box;
  }
  // Intervals say nothing of a twist over a vast box. Then the numbers in the scene set the range.
  double largest = 1.0;
  for (const Step& step : tape.steps())
  {
    largest = std::isfinite(step.constant) ? std::max(largest, std::abs(step.constant)) : largest;
  }
  const bool mayTwist = std::ranges::count(tape.steps(), Op::Cos, &Step::op) > 0;
  const auto box =
    mayTwist ? tightBoxWithin(tape, std::min(searchReach, 8 * largest), 30) : std::nullopt;
  return box && !box->isEmpty() ? box : std::nullopt;
}

} // namespace

Box boundingBox(const Scene& scene)
{
  Box all;
  for (std::size_t index = 0; index < scene.tapes.size(); ++index)
  {
    const Tape& tape = scene.tapes[index];
    const std::optional<Box> box =
      scene.bounds ? tightBoxWithin(tape, *scene.bounds) : tightBoxAnywhere(tape);
    if (!box)
    {
      throw InputError("Material \"{}\" is unbounded, or its extent cannot be found. Clip the "
                       "scene with a line such as: bounds -1 -1 -1  1 1 1",
                       scene.materialNames[index]);
    }
    all.extend(*box);
  }
  return all;
}

} // namespace kerf
