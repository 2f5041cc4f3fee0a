// Each side of the box is found by branch and bound, with intervals as the proof.
#include "Core/Error.h"
#include "Scene/Scene.h"

#include <bit>
#include <queue>

namespace kerf
{
namespace
{

constexpr double searchReach = 1e15;
constexpr double searchTolerance = 1e-4;
constexpr std::int64_t stepsForASide = 1'000'000;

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
  SideSearch(const Tape& tape, int axis, bool upper)
    : m_tape(tape)
    , m_axis(axis)
    , m_upper(upper)
  {
  }

  /// Moves the side of `box` up to the solid, or empties the box.
  void tighten(Box& box)
  {
    const double tolerance = searchTolerance * box.sizes().maxCoeff();
    offer(box);
    while (!m_parts.empty() && m_work < stepsForASide && !settles(m_parts.top().box, tolerance))
    {
      const Box part = m_parts.top().box;
      m_parts.pop();
      int longest = 0;
      part.sizes().cwiseQuotient(box.sizes()).maxCoeff(&longest);
      Box low = part;
      Box high = part;
      low.max()[longest] = high.min()[longest] = part.center()[longest];
      offer(low);
      offer(high);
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

  /// Queues what is left of `box` once the slab at its front that is provably outside is cut off.
  void offer(Box box)
  {
    m_work += static_cast<std::int64_t>(m_tape.size()) / 8;
    if (m_tape.prune(box, m_local).lower >= 0)
    {
      return;
    }
    if (isClearFrom(box, front(box)))
    {
      double blocked = back(box);
      for (double middle = middleDouble(blocked, front(box));
           middle != blocked && middle != front(box); middle = middleDouble(blocked, front(box)))
      {
        (isClearFrom(box, middle) ? front(box) : blocked) = middle;
      }
    }
    m_parts.push({box, m_upper ? front(box) : -front(box), box.sizes().sum()});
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
  Tape m_local;
  std::priority_queue<Part> m_parts;
  std::int64_t m_work = 0;
};

Box tightened(const Tape& tape, Box box)
{
  Vec3 before;
  do // The tolerance follows the size of the box, so a box that shrank a lot is searched again.
  {
    before = box.sizes();
    for (int side = 0; side < 6 && !box.isEmpty(); ++side)
    {
      SideSearch(tape, side / 2, side % 2 == 1).tighten(box);
    }
  } while (!box.isEmpty() && (box.sizes().array() < 0.75 * before.array()).any());
  return box;
}

} // namespace

Box boundingBox(const Scene& scene)
{
  const Box everywhere(Vec3::Constant(-searchReach), Vec3::Constant(searchReach));
  const Box finite(everywhere.min() / 2, everywhere.max() / 2);
  Box all;
  for (std::size_t index = 0; index < scene.tapes.size(); ++index)
  {
    const Box box = tightened(scene.tapes[index], scene.bounds.value_or(everywhere));
    if (!scene.bounds && !box.isEmpty() && !finite.contains(box))
    {
      throw InputError("Material \"{}\" is unbounded, or its extent cannot be found. Clip the "
                       "scene with a line such as: bounds -1 -1 -1  1 1 1",
                       scene.materialNames[index]);
    }
    all.extend(box);
  }
  return all;
}

} // namespace kerf
