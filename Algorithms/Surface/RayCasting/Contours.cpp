#include "Surface/RayCasting/Contours.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Surface/RayCasting/Clusters.h"
#include "Surface/RayCasting/Roots.h"

#include <optional>

namespace kerf::surface
{
namespace
{

/// A level line across the strip between two rays, on which a contour point is sought.
struct Rung
{
  Vec3 solidEnd;
  Vec3 emptyEnd;
  double guess; ///< The fraction of the way at which the straight link passes.

  /// Points stay clear of the rays, so that those of different strips never coincide.
  [[nodiscard]] Vec3 at(double fraction) const
  {
    return solidEnd + std::clamp(fraction, 1e-5, 1 - 1e-5) * (emptyEnd - solidEnd);
  }

  [[nodiscard]] double fractionOf(const Vec3& point) const
  {
    return (point - solidEnd).norm() / (emptyEnd - solidEnd).norm();
  }
};

int addedPointCount(const Contours& contours, MeshIndex dart, double step)
{
  const MeshIndex other = contours.links[dart];
  if (other < dart)
  {
    return 0;
  }
  const double rise = std::abs(contours.points[other / 4].z() - contours.points[dart / 4].z());
  return std::max(static_cast<int>(rise / step - 0.2), turnsBack(contours.links, dart) ? 1 : 0);
}

void addRungs(const Contours& contours, MeshIndex dart, int count, const RayGrid& grid,
              std::vector<Rung>& rungs)
{
  for (int index = 1; index <= count; ++index)
  {
    const double share = index / (count + 1.0);
    Vec3 own = contours.points[dart / 4];
    const double rise = contours.points[contours.links[dart] / 4].z() - own.z();
    own.z() += share * rise;
    Vec3 next = own;
    next[dart % 2] =
      std::ranges::lower_bound(grid.lines[dart % 2], own[dart % 2])[dart % 4 < 2 ? 1 : -1];
    const double guess = turnsBack(contours.links, dart) ? 0.1 : share;
    const bool entersSolid = dart / 4 % 2 == 0;
    rungs.push_back(entersSolid == (rise > 0) ? Rung{own, next, guess}
                                              : Rung{next, own, 1 - guess});
  }
}

/// For a rung that crosses a thin part: the way out of the solid that is nearest to the link.
std::optional<Bracket> scanRung(const Tape& tape, const Rung& rung)
{
  constexpr int steps = 63;
  std::array<Vec3, steps + 1> points;
  std::array<double, steps + 1> values;
  for (int index = 0; index <= steps; ++index)
  {
    points[index] = rung.at(static_cast<double>(index) / steps);
  }
  tape.evaluate(points, values);
  std::optional<Bracket> best;
  double nearest = steps;
  for (int index = 0; index < steps; ++index)
  {
    const double distance = std::abs(index + 0.5 - rung.guess * steps);
    if (values[index] < 0 && values[index + 1] >= 0 && distance < nearest)
    {
      nearest = distance;
      best = {points[index], points[index + 1], values[index], values[index + 1]};
    }
  }
  return best;
}

void solveRungs(const Tape& tape, std::span<const Rung> rungs,
                std::span<const std::uint32_t> chosen, Vec3* roots)
{
  std::vector<Vec3> ends;
  for (const std::uint32_t rung : chosen)
  {
    ends.push_back(rungs[rung].solidEnd);
    ends.push_back(rungs[rung].emptyEnd);
  }
  std::vector<double> values(ends.size());
  tape.evaluate(ends, values);
  std::vector<Bracket> brackets;
  for (std::size_t index = 0; index < chosen.size(); ++index)
  {
    const Rung& rung = rungs[chosen[index]];
    const Bracket whole = {rung.solidEnd, rung.emptyEnd, values[2 * index], values[2 * index + 1]};
    const Bracket onLink = {rung.at(rung.guess), rung.at(rung.guess), 0, 0};
    brackets.push_back(whole.insideValue < 0 && whole.outsideValue >= 0
                         ? whole
                         : scanRung(tape, rung).value_or(onLink));
  }
  polishRoots(tape, brackets);
  for (std::size_t index = 0; index < chosen.size(); ++index)
  {
    const Rung& rung = rungs[chosen[index]];
    roots[chosen[index]] = rung.at(rung.fractionOf(brackets[index].inside));
  }
}

} // namespace

Contours sampleContours(const Tape& tape, const RayGrid& grid, Hits hits, Links links, double step,
                        Progress& progress)
{
  constexpr std::size_t grain = 1U << 13U;
  const std::size_t darts = links.size();
  Contours contours = {std::move(links), std::move(hits.points), LargeVector<MeshIndex>(darts + 1)};
  LargeVector<MeshIndex>& first = contours.first; // It holds the counts at first.
  std::vector<std::int64_t> blockStarts(darts / grain + 2);
  blockStarts[0] = std::ssize(contours.points);
  forEachBlock(darts, grain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 std::int64_t count = 0;
                 for (std::size_t dart = begin; dart < end; ++dart)
                 {
                   count += first[dart] =
                     addedPointCount(contours, static_cast<MeshIndex>(dart), step);
                 }
                 blockStarts[begin / grain + 1] = count;
               });
  std::partial_sum(blockStarts.begin(), blockStarts.end(), blockStarts.begin());
  if (blockStarts.back() > 300'000'000)
  {
    throw InputError("The surface needs more than 300 million points. Lower QuadtreeLevels.");
  }
  contours.points.resize(first.back() = static_cast<MeshIndex>(blockStarts.back()));
  forEachBlock(darts, grain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 std::vector<Rung> rungs;
                 auto next = static_cast<MeshIndex>(blockStarts[begin / grain]);
                 for (std::size_t dart = begin; dart < end; ++dart)
                 {
                   const int count = std::exchange(first[dart], next);
                   next += count;
                   addRungs(contours, static_cast<MeshIndex>(dart), count, grid, rungs);
                 }
                 forEachCluster(
                   tape, rungs.size(), 2 * grid.spacing,
                   [&](std::uint32_t rung) { return rungs[rung].solidEnd; },
                   [&](const Tape& local, std::span<const std::uint32_t> chosen)
                   { solveRungs(local, rungs, chosen, &contours.points[first[begin]]); });
               });
  return contours;
}

} // namespace kerf::surface
