#include "Readers/Horizon/Scattered.h"

#include "Readers/Horizon/Delaunay.h"
#include "Readers/Horizon/HeightGrid.h"
#include "Text/Files.h"

#include <fmt/format.h>

#include <numeric>

namespace kerf
{
namespace
{

constexpr std::size_t maxDetectedHorizons = 200;

using Columns = std::array<std::size_t, 3>;

std::size_t columnCount(const Table& table)
{
  return std::max(table.header().size(), table.fieldCount(0));
}

std::string columnName(const Table& table, std::size_t column)
{
  const bool named = column < table.header().size() && !table.header()[column].empty();
  return named ? excerpt(table.header()[column]) : std::to_string(column + 1);
}

std::size_t chosenColumn(const Table& table, const std::string& choice, const std::string& name)
{
  const auto exact = std::ranges::find(table.header(), choice);
  const auto named =
    exact != table.header().end() ? exact - table.header().begin() : table.findColumn({choice});
  const std::size_t column =
    named.value_or(static_cast<std::size_t>(parseInteger(choice).value_or(0)) - 1);
  if (column >= columnCount(table))
  {
    throw InputError("{}: the table has no column {}.", name, excerpt(choice));
  }
  return column;
}

Columns coordinateColumns(const Table& table, const HorizonOptions& options,
                          const std::string& name, Progress& progress)
{
  std::array found = {
    table.findColumn({"x", "easting", "east", "x_utme", "utm_x", "points:0", "lon", "longitude"}),
    table.findColumn({"y", "northing", "north", "y_utmn", "utm_y", "points:1", "lat", "latitude"}),
    table.findColumn(
      {"z", "depth", "elevation", "z_tvdss", "tvdss", "tvd", "height", "points:2", "twt"})};
  for (int axis = 0; axis < 3; ++axis)
  {
    const std::string& choice = options.coordinateColumns[axis];
    found[axis] = choice.empty() ? found[axis] : chosenColumn(table, choice, name);
  }
  std::vector<std::size_t> spare;
  for (std::size_t column = 0; column < table.fieldCount(0); ++column)
  {
    if (parseNumber(table.field(0, column)) &&
        std::ranges::count(found, std::optional(column)) == 0)
    {
      spare.push_back(column);
    }
  }
  Columns columns{};
  std::size_t guessed = 0;
  for (int axis = 0; axis < 3; ++axis)
  {
    columns[axis] = found[axis] ? found[axis].value_or(0) : spare.at(guessed++);
  }
  if (guessed > 0 && guessed < spare.size())
  {
    progress.warn(fmt::format("{}: took the columns {}, {} and {} for x, y and z. Set XColumn, "
                              "YColumn and ZColumn to choose.",
                              name, columnName(table, columns[0]), columnName(table, columns[1]),
                              columnName(table, columns[2])));
  }
  return columns;
}

/// NaN for a blank, and for the marks that geological programs write for an undefined node.
double tableHeight(const Table& table, std::size_t row, std::size_t column)
{
  const std::string_view field = table.field(row, column);
  if ((field.empty() && row + 1 < table.rowCount()) || sameWord(field, "nan"))
  {
    return NAN;
  }
  const double z = table.number(row, column);
  return std::abs(z) >= 9999900 || z == -999.25 || z == -99999 ? NAN : z;
}

std::optional<std::size_t> findHorizonColumn(const Table& table, const Columns& coordinates,
                                             std::span<const Vec3> points)
{
  if (const auto named = table.findColumn({"horizon", "formation", "surface"});
      named && std::ranges::count(coordinates, *named) == 0 && !parseNumber(table.field(0, *named)))
  {
    return named;
  }
  for (std::size_t column = 0; column < columnCount(table); ++column)
  {
    if (std::ranges::count(coordinates, column) == 0 &&
        areStackedSheets(points, groupRows(table, column, maxDetectedHorizons)))
    {
      return column;
    }
  }
  return table.findColumn({"horizon"});
}

RowGroup chooseHorizon(const Table& table, std::size_t column, const std::string& choice,
                       const std::string& name, Progress& progress)
{
  const std::vector<RowGroup> groups = groupRows(table, column, table.rowCount());
  std::vector<std::string> shown;
  for (const RowGroup& group : groups)
  {
    if (group.value == choice ||
        (parseNumber(choice) && parseNumber(choice) == parseNumber(group.value)))
    {
      return group;
    }
    if (shown.size() <= 20)
    {
      shown.push_back(shown.size() < 20 ? excerpt(group.value) : "...");
    }
  }
  const std::string contents =
    fmt::format("{}: column {} tells {} horizons apart: {}.", name, columnName(table, column),
                groups.size(), fmt::join(shown, ", "));
  if (!choice.empty() || groups.empty())
  {
    throw InputError("{} None is {}.", contents, excerpt(choice));
  }
  if (groups.size() > 1)
  {
    progress.warn(contents + " The first was read. Set Horizon to choose.");
  }
  return groups.front();
}

/// Leaves one point at each place, at the mean height. Returns how many places had several heights.
std::size_t mergeRepeatedPlaces(std::vector<Vec3>& points, std::vector<LatticePoint>& lattice)
{
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return lattice[index]; });
  std::vector<Vec3> merged;
  std::vector<LatticePoint> places;
  std::size_t conflicts = 0;
  for (auto next = order.begin(); next != order.end();)
  {
    Vec3& point = merged.emplace_back(points[*next]);
    places.push_back(lattice[*next]);
    bool conflict = false;
    for (int count = 0; next != order.end() && lattice[*next] == places.back(); ++next)
    {
      if (const double z = points[*next].z(); !std::isnan(z))
      {
        conflict = conflict || (count > 0 && z != point.z());
        point.z() = ++count == 1 ? z : point.z() + (z - point.z()) / count;
      }
    }
    conflicts += conflict ? 1 : 0;
  }
  points = std::move(merged);
  lattice = std::move(places);
  return conflicts;
}

TriangleSoup triangulatePoints(std::vector<Vec3> points, const std::string& patch,
                               const std::string& name, Progress& progress)
{
  std::vector<LatticePoint> lattice = toLattice(points);
  const std::size_t conflicts = mergeRepeatedPlaces(points, lattice);
  if (4 * conflicts > points.size())
  {
    throw InputError("{}: {} of {} places have several heights, so this is not one horizon. Set "
                     "HorizonColumn to the column that tells them apart.",
                     name, conflicts, points.size());
  }
  if (conflicts > 0)
  {
    progress.warn(
      fmt::format("{}: {} places have several heights, and were given the mean.", name, conflicts));
  }
  progress.check();
  TriangleSoup soup{std::move(points), delaunayTriangles(lattice), {}, {}};
  finishHorizon(soup, patch, name);
  return soup;
}

} // namespace

TriangleSoup parseScattered(std::string text, const std::string& name,
                            const HorizonOptions& options, Progress& progress)
{
  const Table table(std::move(text), name, {.minNumbers = 3, .textColumns = true});
  const Columns columns = coordinateColumns(table, options, name, progress);
  std::vector<Vec3> points;
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    const double x = table.number(row, columns[0]);
    const double y = table.number(row, columns[1]);
    points.emplace_back(x, y, tableHeight(table, row, columns[2]));
  }
  const auto column = options.horizonColumn.empty()
                        ? findHorizonColumn(table, columns, points)
                        : chosenColumn(table, options.horizonColumn, name);
  if (!column && !options.horizon.empty())
  {
    throw InputError(
      "{}: found no column that tells horizons apart. Set HorizonColumn, or clear Horizon.", name);
  }
  if (!column)
  {
    return triangulatePoints(std::move(points), baseName(name), name, progress);
  }
  const RowGroup horizon = chooseHorizon(table, *column, options.horizon, name, progress);
  std::vector<Vec3> chosen(horizon.rows.size());
  std::ranges::transform(horizon.rows, chosen.begin(),
                         [&](std::size_t row) { return points[row]; });
  const std::string patch = parseNumber(horizon.value)
                              ? fmt::format("{}_{}", baseName(name), horizon.value)
                              : horizon.value;
  return triangulatePoints(std::move(chosen), patch, name, progress);
}

} // namespace kerf
