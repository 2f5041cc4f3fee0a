#include "Scene/Tape.h"

#include <cmath>
#include <limits>

namespace kerf
{
namespace
{

constexpr double outsideValue = std::numeric_limits<double>::infinity();
constexpr std::uint32_t unusedStep = std::numeric_limits<std::uint32_t>::max();

/// This thread's scratch array for the given purpose, with room for `size` items.
template <typename T, int Purpose = 0>
T* scratchOf(std::size_t size)
{
  thread_local std::vector<T> items;
  if (items.size() < size)
  {
    items.resize(size);
  }
  return items.data();
}

const Interval* intervalsOfSteps(std::span<const Step> steps, const Box& box)
{
  auto* const ranges = scratchOf<Interval>(steps.size());
  Interval* range = ranges;
  for (const Step& step : steps)
  {
    if (arity(step.op) > 0)
    {
      *range++ = apply(step.op, ranges[step.a], ranges[step.b]);
    }
    else if (step.op == Op::Constant)
    {
      *range++ = std::isnan(step.constant) ? Interval{outsideValue, -outsideValue, true}
                                           : Interval{step.constant, step.constant};
    }
    else
    {
      const auto axis = static_cast<int>(step.op);
      *range++ = {box.min()[axis], box.max()[axis]};
    }
  }
  return ranges;
}

Interval undefinedAsOutside(const Interval& range)
{
  return range.undefined ? Interval{range.lower, outsideValue, true} : range;
}

/// Whether a min or max gives the bits of `a` at every point, whatever `b` is there.
bool alwaysWins(Op op, const Interval& a, const Interval& b)
{
  return op == Op::Min ? !a.undefined && a.upper < b.lower : !b.undefined && a.lower > b.upper;
}

/// The operand that replaces a step, or `unusedStep` if the step must stay.
std::uint32_t winnerOf(const Step& step, const Interval* ranges)
{
  if (step.op != Op::Min && step.op != Op::Max)
  {
    return unusedStep;
  }
  return alwaysWins(step.op, ranges[step.a], ranges[step.b])   ? step.a
         : alwaysWins(step.op, ranges[step.b], ranges[step.a]) ? step.b
                                                               : unusedStep;
}

} // namespace

Tape::Tape()
  : Tape({Step{.constant = outsideValue}})
{
}

Tape::Tape(std::vector<Step> steps)
  : m_steps(std::move(steps))
{
  assignSlots();
}

void Tape::assignSlots()
{
  auto* const lastReader = scratchOf<std::uint32_t, 0>(size());
  auto* const freeSlots = scratchOf<std::uint32_t, 1>(size());
  for (std::uint32_t index = 0; index < size(); ++index)
  {
    if (const Step& step = m_steps[index]; arity(step.op) > 0)
    {
      lastReader[step.a] = lastReader[step.b] = index;
    }
  }
  std::size_t freeCount = 0;
  m_slotCount = 0;
  for (std::uint32_t index = 0; index < size(); ++index)
  {
    Step& step = m_steps[index];
    if (arity(step.op) > 0 && lastReader[step.a] == index)
    {
      freeSlots[freeCount++] = m_steps[step.a].slot;
    }
    if (step.b != step.a && lastReader[step.b] == index)
    {
      freeSlots[freeCount++] = m_steps[step.b].slot;
    }
    step.slot = freeCount > 0 ? freeSlots[--freeCount] : m_slotCount++;
  }
}

double Tape::value(const Vec3& point) const
{
  double result = 0.0;
  evaluate({&point, 1}, {&result, 1});
  return result;
}

Interval Tape::interval(const Box& box) const
{
  return undefinedAsOutside(intervalsOfSteps(m_steps, box)[size() - 1]);
}

Interval Tape::slope(const Box& box, int axis) const
{
  const Interval* const ranges = intervalsOfSteps(m_steps, box);
  auto* const slopes = scratchOf<Interval, 1>(size());
  Interval* next = slopes;
  for (const Step& step : m_steps)
  {
    const double ofLeaf = static_cast<int>(step.op) == axis ? 1 : 0;
    *next = arity(step.op) == 0 ? Interval{ofLeaf, ofLeaf}
                                : slopeOf(step.op, ranges[step.a], ranges[step.b],
                                          ranges[next - slopes], slopes[step.a], slopes[step.b]);
    ++next;
  }
  return slopes[size() - 1];
}

Interval Tape::prune(const Box& box, Tape& shorter) const
{
  const Interval* const ranges = intervalsOfSteps(m_steps, box);
  auto* const moved = scratchOf<std::uint32_t>(size());
  std::fill_n(moved, size() - 1, unusedStep);
  moved[size() - 1] = 0;
  for (std::size_t index = size(); index-- > 0;)
  {
    if (const Step& step = m_steps[index]; moved[index] != unusedStep && arity(step.op) > 0)
    {
      const std::uint32_t winner = winnerOf(step, ranges);
      moved[winner == unusedStep ? step.a : winner] = 0;
      moved[winner == unusedStep ? step.b : winner] = 0;
    }
  }
  shorter.m_steps.clear();
  for (std::size_t index = 0; index < size(); ++index)
  {
    if (moved[index] == unusedStep)
    {
      continue;
    }
    Step step = m_steps[index];
    if (const std::uint32_t winner = winnerOf(step, ranges); winner != unusedStep)
    {
      moved[index] = moved[winner];
      continue;
    }
    if (arity(step.op) > 0)
    {
      step.a = moved[step.a];
      step.b = moved[step.b];
    }
    moved[index] = static_cast<std::uint32_t>(shorter.size());
    shorter.m_steps.push_back(step);
  }
  shorter.assignSlots();
  return undefinedAsOutside(ranges[size() - 1]);
}

Tape Tape::pruned(const Box& box) const
{
  thread_local Tape shorter;
  prune(box, shorter);
  return shorter;
}

} // namespace kerf
