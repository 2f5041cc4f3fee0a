#include "Readers/Horizon/Delaunay.h"
#include "Readers/Horizon/Scattered.h"
#include "Text/Words.h"

#include <numeric>
#include <unordered_map>

namespace kerf
{
namespace
{

std::uint64_t zOrderKey(const LatticePoint& point)
{
  std::uint64_t key = 0;
  for (int bit = 30; bit >= 0; --bit)
  {
    key = key << 2 | (point[0] >> bit & 1) << 1 | (point[1] >> bit & 1);
  }
  return key;
}

struct WalkStep
{
  double climb;
  double slope;
  bool changesGroup;
};

/// The steps of a walk that visits the rows of some groups neighbourhood by neighbourhood.
std::vector<WalkStep> walkThrough(std::span<const Vec3> points, std::span<const RowGroup> groups)
{
  std::vector<Vec3> stops;
  std::vector<std::size_t> groupOfStop;
  for (std::size_t group = 0; group < groups.size(); ++group)
  {
    for (const std::size_t row : groups[group].rows)
    {
      if (std::isfinite(points[row].z()))
      {
        stops.push_back(points[row]);
        groupOfStop.push_back(group);
      }
    }
  }
  std::vector<std::tuple<std::uint64_t, double, std::size_t>> order;
  for (const LatticePoint& place : toLattice(stops))
  {
    order.emplace_back(zOrderKey(place), stops[order.size()].z(), order.size());
  }
  std::ranges::sort(order);
  std::vector<WalkStep> steps;
  for (std::size_t k = 1; k < order.size(); ++k)
  {
    const std::size_t from = std::get<2>(order[k - 1]);
    const std::size_t to = std::get<2>(order[k]);
    const double climb = std::abs(stops[to].z() - stops[from].z());
    const double slope = climb / (stops[to] - stops[from]).head<2>().norm();
    steps.push_back({climb, std::isnan(slope) ? 0.0 : slope, groupOfStop[from] != groupOfStop[to]});
  }
  return steps;
}

double totalClimb(const std::vector<WalkStep>& steps)
{
  return std::accumulate(steps.begin(), steps.end(), 0.0,
                         [](double sum, const WalkStep& step) { return sum + step.climb; });
}

/// The slope that three quarters of the steps stay below.
double upperQuartileSlope(std::vector<WalkStep> steps)
{
  const auto quartile = steps.begin() + 3 * std::ssize(steps) / 4;
  std::ranges::nth_element(steps, quartile, {}, &WalkStep::slope);
  return steps.empty() ? 0.0 : quartile->slope;
}

/// False for the rows of a survey line, or of one well.
bool coversAnArea(std::span<const Vec3> points, const std::vector<std::size_t>& rows)
{
  Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
  for (const std::size_t row : rows)
  {
    const Vec2 offset = (points[row] - points[rows.front()]).head<2>();
    spread += offset * offset.transpose();
  }
  return spread.determinant() > 1e-4 * spread.trace() * spread.trace();
}

} // namespace

std::vector<RowGroup> groupRows(const Table& table, std::size_t column,
                                std::span<const Vec3> points, std::size_t most)
{
  std::vector<RowGroup> groups;
  std::unordered_map<std::string_view, std::size_t> groupOfValue;
  for (std::size_t row = 0; row < table.rowCount() && groups.size() <= most; ++row)
  {
    const std::string_view value = table.field(row, column);
    if (value.empty() || sameWord(value, "nan") || std::isnan(points[row].x()))
    {
      continue;
    }
    const auto [entry, isNew] = groupOfValue.try_emplace(value, groups.size());
    if (isNew)
    {
      groups.push_back({std::string(value), {}});
    }
    groups[entry->second].rows.push_back(row);
  }
  groups.resize(groups.size() <= most ? groups.size() : 0);
  return groups;
}

bool areStackedSheets(std::span<const Vec3> points, const std::vector<RowGroup>& groups)
{
  const auto isSheet = [&](const RowGroup& group) { return coversAnArea(points, group.rows); };
  const auto sheets = std::ranges::count_if(groups, isSheet);
  if (sheets < 2 || 2 * sheets < std::ssize(groups))
  {
    return false;
  }
  // On one sheet, walking the groups together climbs no more than walking each alone.
  // On several, the joint walk keeps jumping between them.
  std::vector<WalkStep> apart;
  double lowest = INFINITY;
  double highest = -INFINITY;
  for (const RowGroup& group : groups)
  {
    std::ranges::copy(walkThrough(points, {&group, 1}), std::back_inserter(apart));
    for (const std::size_t row : group.rows)
    {
      lowest = std::min(lowest, points[row].z());
      highest = std::max(highest, points[row].z());
    }
  }
  const std::vector<WalkStep> together = walkThrough(points, groups);
  // The joint walk also has to get from one part to the next.
  if (totalClimb(together) > 2 * (totalClimb(apart) + (highest - lowest)))
  {
    return true;
  }
  // Picks in wells lie further apart than their sheets, but each is steeply below another. Noise
  // alone makes the shorter steps of the joint walk steeper too, by the root of the groups' number.
  const double steep = 4 * std::sqrt(groups.size()) * upperQuartileSlope(apart);
  const auto jumps = std::ranges::count_if(together, [&](const WalkStep& step)
                                           { return step.changesGroup && step.slope > steep; });
  return jumps >= 3 && 4 * jumps > std::ssize(together);
}

} // namespace kerf
