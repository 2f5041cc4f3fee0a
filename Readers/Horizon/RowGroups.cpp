#include "Readers/Horizon/Delaunay.h"
#include "Readers/Horizon/Scattered.h"
#include "Text/Words.h"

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

/// How far z climbs and falls on a walk that visits the rows neighbourhood by neighbourhood.
double totalClimb(std::span<const Vec3> points, std::span<const LatticePoint> lattice,
                  const std::vector<std::size_t>& rows)
{
  std::vector<std::pair<std::uint64_t, double>> walk;
  for (const std::size_t row : rows)
  {
    if (std::isfinite(points[row].z()))
    {
      walk.emplace_back(zOrderKey(lattice[row]), points[row].z());
    }
  }
  std::ranges::sort(walk);
  double climb = 0.0;
  for (std::size_t step = 1; step < walk.size(); ++step)
  {
    climb += std::abs(walk[step].second - walk[step - 1].second);
  }
  return climb;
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

std::vector<RowGroup> groupRows(const Table& table, std::size_t column, std::size_t most)
{
  std::vector<RowGroup> groups;
  std::unordered_map<std::string_view, std::size_t> groupOfValue;
  for (std::size_t row = 0; row < table.rowCount() && groups.size() <= most; ++row)
  {
    const std::string_view value = table.field(row, column);
    if (value.empty() || sameWord(value, "nan"))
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
  const std::vector<LatticePoint> lattice = toLattice(points);
  std::vector<std::size_t> all;
  double apart = 0.0;
  double lowest = INFINITY;
  double highest = -INFINITY;
  for (const RowGroup& group : groups)
  {
    apart += totalClimb(points, lattice, group.rows);
    for (const std::size_t row : group.rows)
    {
      all.push_back(row);
      lowest = std::min(lowest, points[row].z());
      highest = std::max(highest, points[row].z());
    }
  }
  // The joint walk also has to get from one part to the next.
  return totalClimb(points, lattice, all) > 2 * (apart + (highest - lowest));
}

} // namespace kerf
