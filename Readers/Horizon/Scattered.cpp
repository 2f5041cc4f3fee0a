#include "Readers/Horizon/Scattered.h"

#include "Readers/Horizon/Delaunay.h"
#include "Readers/Horizon/Exports.h"
#include "Readers/Horizon/HeightGrid.h"
#include "Readers/Horizon/NoData.h"
#include "Text/Columns.h"
#include "Text/Files.h"

#include <fmt/format.h>

#include <numeric>

namespace kerf
{
namespace
{

constexpr std::size_t maxDetectedHorizons = 200;

constexpr std::array coordinateRoles = {ColumnRole::X, ColumnRole::Y, ColumnRole::Z};
constexpr TableOptions tableOfPoints = {.minNumbers = 3, .textColumns = true};

std::string columnName(const Table& table, std::size_t column)
{
  const bool named = column < table.header().size() && !table.header()[column].empty();
  return named ? excerpt(table.header()[column]) : std::to_string(column + 1);
}

/// A row that only ends a line or a set of points: RMS's "999 999 999", or a word such as "EOB".
bool isEndRow(const Table& table, std::size_t row)
{
  const auto isWord = [&](std::string_view word) { return sameWord(table.field(row, 0), word); };
  if (table.fieldCount(row) == 1)
  {
    return std::ranges::any_of(std::array{"eob", "eod", "eof", "end", "/", ">"}, isWord);
  }
  const double first = parseNumber(table.field(row, 0)).value_or(0);
  return std::abs(first) == 999 && parseNumber(table.field(row, 1)) == first &&
         parseNumber(table.field(row, 2)) == first;
}

/// NaN where it is missing, unless the file may have been cut just there.
double tableHeight(const Table& table, std::size_t row, std::size_t column)
{
  const std::string_view field = table.field(row, column);
  const bool mayBeCut = !table.isWhole(row) && field.find_first_not_of("-.") == std::string::npos;
  return isMissingValue(field) && !mayBeCut ? NAN : table.number(row, column);
}

/// Between blanks, a name such as "Well 7" pushes the numbers after it into other columns.
void requireAlignedRows(const Table& table, const Columns& columns)
{
  const std::size_t first = std::min(columns[ColumnRole::X], columns[ColumnRole::Y]);
  const auto isValue = [&](std::size_t row, std::size_t column)
  {
    const std::string_view field = table.field(row, column);
    return !field.empty() && (parseNumber(field) || isMissingValue(field));
  };
  const auto endOfNumbers = [&](std::size_t row)
  {
    std::size_t column = first;
    while (isValue(row, column))
    {
      ++column;
    }
    return column;
  };
  bool hasNames = false;
  for (std::size_t column = 0; column < first; ++column)
  {
    hasNames = hasNames || !isValue(0, column);
  }
  for (std::size_t row = 1; hasNames && table.isPartedByBlanks() && row < table.rowCount(); ++row)
  {
    if (table.fieldCount(row) != table.fieldCount(0) && endOfNumbers(row) != endOfNumbers(0) &&
        !isEndRow(table, row))
    {
      table.fail(row,
                 "this row has {} values, and the first has {}, so the columns are not clear. Put "
                 "names with blanks in quotes, or part the columns by commas or tabs.",
                 table.fieldCount(row), table.fieldCount(0));
    }
  }
}

/// A point for each row. It is all NaN for a row that holds none.
std::vector<Vec3> pointsOfRows(const Table& table, const Columns& columns,
                               const std::string& noData, Progress& progress)
{
  requireAlignedRows(table, columns);
  std::vector<Vec3> points(table.rowCount(), Vec3::Constant(NAN));
  std::vector<double> heights(table.rowCount(), NAN);
  std::size_t placeless = 0;
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    const auto lacks = [&](ColumnRole role)
    { return isMissingValue(table.field(row, columns[role])); };
    if (lacks(ColumnRole::X) && lacks(ColumnRole::Y) && table.isWhole(row) &&
        table.fieldCount(row) > 1)
    {
      placeless += lacks(ColumnRole::Z) ? 0 : 1;
    }
    else if (!isEndRow(table, row))
    {
      points[row].x() = table.number(row, columns[ColumnRole::X]);
      points[row].y() = table.number(row, columns[ColumnRole::Y]);
      heights[row] = tableHeight(table, row, columns[ColumnRole::Z]);
    }
  }
  if (placeless > 0)
  {
    progress.warn(fmt::format("{}: heights without an x and a y are left out: {} of {} rows.",
                              table.name(), placeless, table.rowCount()));
  }
  markUndefined(heights, {}, noData, table.name(), progress);
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    points[row].z() = heights[row];
  }
  return points;
}

std::optional<std::size_t> findHorizonColumn(const Table& table, const Columns& columns,
                                             std::span<const Vec3> points)
{
  const std::optional<std::size_t> named = columns.find(ColumnRole::Horizon);
  if (named && !meaningOfColumn(table.header()[*named]).isLoose &&
      !parseNumber(table.field(0, *named)))
  {
    return named;
  }
  for (std::size_t column = 0; column < table.columnCount(); ++column)
  {
    const auto isIn = [&](ColumnRole role) { return columns[role] == column; };
    if (std::ranges::none_of(coordinateRoles, isIn) &&
        areStackedSheets(points, groupRows(table, column, points, maxDetectedHorizons)))
    {
      return column;
    }
  }
  return table.findColumn({"horizon"});
}

std::vector<RowGroup> groupBySection(const Table& table, std::span<const ExportSection> sections)
{
  std::vector<RowGroup> groups;
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    while (groups.size() < sections.size() &&
           sections[groups.size()].firstLine <= table.lineNumber(row))
    {
      const std::string& name = sections[groups.size()].name;
      groups.push_back({name.empty() ? std::to_string(groups.size() + 1) : name, {}});
    }
    if (!groups.empty())
    {
      groups.back().rows.push_back(row);
    }
  }
  return groups;
}

/// `source` says what tells the groups apart.
RowGroup chooseHorizon(const std::vector<RowGroup>& groups, const std::string& source,
                       const std::string& choice, Progress& progress)
{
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
    fmt::format("{} tells {} horizons apart: {}.", source, groups.size(), fmt::join(shown, ", "));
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
  std::erase_if(points, [](const Vec3& point) { return std::isnan(point.x()); });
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

Horizon parseScattered(std::string text, const std::string& name, const HorizonOptions& options,
                       Progress& progress)
{
  const std::vector<ExportSection> sections = blankExportMarkup(text);
  const Table table(std::move(text), name, tableOfPoints);
  table.warnOfDoubtfulNumbers(progress);
  const auto& [x, y, z] = options.coordinateColumns;
  Columns columns(table, coordinateRoles,
                  {{ColumnRole::X, x},
                   {ColumnRole::Y, y},
                   {ColumnRole::Z, z},
                   {ColumnRole::Horizon, options.horizonColumn}},
                  progress);
  std::vector<Vec3> points = pointsOfRows(table, columns, options.noData, progress);
  const bool bySection =
    options.horizonColumn.empty() &&
    (sections.size() > 1 || (sections.size() == 1 && !sections[0].name.empty()));
  if (options.horizonColumn.empty())
  {
    columns.assign(ColumnRole::Horizon,
                   bySection ? std::nullopt : findHorizonColumn(table, columns, points));
  }
  const std::optional<std::size_t> column = columns.find(ColumnRole::Horizon);
  if (!column && !bySection)
  {
    if (!options.horizon.empty())
    {
      throw InputError(
        "{}: found no column that tells horizons apart. Set HorizonColumn, or clear Horizon.",
        name);
    }
    return {triangulatePoints(std::move(points), baseName(name), name, progress), columns.report()};
  }
  const RowGroup horizon =
    column ? chooseHorizon(groupRows(table, *column, points, table.rowCount()),
                           fmt::format("{}: column {}", name, columnName(table, *column)),
                           options.horizon, progress)
           : chooseHorizon(groupBySection(table, sections), name + ": the file", options.horizon,
                           progress);
  std::vector<Vec3> chosen(horizon.rows.size());
  std::ranges::transform(horizon.rows, chosen.begin(),
                         [&](std::size_t row) { return points[row]; });
  const std::string patch = parseNumber(horizon.value)
                              ? fmt::format("{}_{}", baseName(name), horizon.value)
                              : horizon.value;
  const std::string source = fmt::format("{}, horizon {}", name, excerpt(horizon.value));
  return {triangulatePoints(std::move(chosen), patch, source, progress), columns.report()};
}

bool isTableOfPoints(std::string text, const std::string& name)
{
  blankExportMarkup(text);
  Progress progress;
  const Table table(std::move(text), name, tableOfPoints);
  return !pointsOfRows(table, Columns(table, coordinateRoles, {}, progress), {}, progress).empty();
}

} // namespace kerf
