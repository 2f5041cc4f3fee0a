#include "Readers/GridFiles/BoundaryFile.h"

#include "Text/ColumnValues.h"
#include "Text/Columns.h"
#include "Text/Words.h"

#include <cmath>

namespace kerf
{
namespace
{

int wholeNumber(const Table& table, std::size_t row, std::string_view field, std::string_view what)
{
  const double value = parseNumber(field).value_or(0.5);
  if (value != std::round(value) || !(std::abs(value) <= 1e9))
  {
    table.fail(row, "expected a whole number up to 1e9 for {}, found {}.", what, excerpt(field));
  }
  return static_cast<int>(value);
}

/// gridgen puts a * after the turn of the corner at which its indices start, perhaps apart from it.
std::size_t fieldsWithoutStar(const Table& table, std::size_t row)
{
  const std::size_t count = table.fieldCount(row);
  return count > 0 && table.field(row, count - 1) == "*" ? count - 1 : count;
}

/// Names may come before the numbers only under a header, or a title could pass for a row.
Table boundaryTable(const std::string& bytes, const std::string& name, bool columnsAreChosen)
{
  try
  {
    Table table(bytes, name, {.textColumns = true});
    const auto isX = [](const std::string& column)
    { return meaningOfColumn(column).role == ColumnRole::X; };
    if (columnsAreChosen || std::ranges::any_of(table.header(), isX))
    {
      return table;
    }
  }
  catch (const InputError&)
  {
    // The stricter reading below succeeds, or names the cause.
  }
  return {bytes, name};
}

/// Where no header says otherwise, i, j and r or else the turn follow x and y.
Columns boundaryColumns(const Table& table, const BoundaryColumnChoices& choices,
                        Progress& progress)
{
  using Role = ColumnRole;
  Columns columns(table, std::array{Role::X, Role::Y},
                  {{Role::X, choices.x},
                   {Role::Y, choices.y},
                   {Role::I, choices.i},
                   {Role::J, choices.j},
                   {Role::Radius, {}},
                   {Role::Turn, {}},
                   {Role::Curve, {}}},
                  progress);
  if (columns.find(Role::I).has_value() != columns.find(Role::J).has_value())
  {
    throw InputError("{}: the table has only one of the columns i and j. Set IColumn and JColumn.",
                     table.name());
  }
  std::vector<std::size_t> rest = columns.unexplained();
  std::erase_if(rest,
                [&](std::size_t column)
                {
                  return column < std::max(columns[Role::X], columns[Role::Y]) ||
                         (column < table.header().size() && !holdsNumbers(table, column));
                });
  std::vector<Role> roles = {Role::Turn};
  if (columns.find(Role::I))
  {
    roles = {Role::Radius};
  }
  else if (!columns.find(Role::Turn) && rest.size() > 1 && rest[1] < fieldsWithoutStar(table, 0))
  {
    roles = {Role::I, Role::J, Role::Radius};
  }
  for (std::size_t k = 0; k < std::min(roles.size(), rest.size()); ++k)
  {
    if (!columns.find(roles[k]))
    {
      columns.assign(roles[k], rest[k]);
      if (columns.isNamed(rest[k]))
      {
        progress.warn(fmt::format("{}: took the column {} for {}, which is a guess. Name it so, or "
                                  "remove it.",
                                  table.name(), columns.describe(rest[k]), nameOf(roles[k])));
      }
    }
  }
  return columns;
}

BoundaryRow readBoundaryRow(const Table& table, std::size_t row, const Columns& columns)
{
  const bool isIndexed = columns.find(ColumnRole::I).has_value();
  const std::size_t x = columns[ColumnRole::X];
  const std::size_t y = columns[ColumnRole::Y];
  const std::size_t i = columns.find(ColumnRole::I).value_or(0);
  const std::size_t j = columns.find(ColumnRole::J).value_or(0);
  const std::size_t count = fieldsWithoutStar(table, row);
  const std::size_t least = std::max({x, y, i, j}) + 1;
  if (count < least || count > std::max(least + 1, columns.isNamed(x) ? table.header().size() : 0))
  {
    table.fail(row, "expected {} like the first row, found {} values.",
               isIndexed ? "x y i j [r]" : "x y [turn]", count);
  }
  const std::size_t r = columns.find(ColumnRole::Radius).value_or(table.columnCount());
  const std::size_t turnColumn = columns.find(ColumnRole::Turn).value_or(count);
  BoundaryRow result;
  result.position = {table.number(row, x), table.number(row, y)};
  result.origin.line = static_cast<int>(table.lineNumber(row));
  if (isIndexed)
  {
    result.index = {wholeNumber(table, row, table.field(row, i), "i"),
                    wholeNumber(table, row, table.field(row, j), "j")};
    result.radius = table.field(row, r).empty() ? 0.0 : table.number(row, r);
  }
  else if (turnColumn < count && !table.field(row, turnColumn).empty())
  {
    const std::string_view turn = table.field(row, turnColumn);
    const auto value = parseNumber(turn.substr(0, turn.size() - (turn.ends_with('*') ? 1 : 0)));
    if (!value || !std::isfinite(*value))
    {
      table.fail(row, "expected a number for the turn, found {}.", excerpt(turn));
    }
    result.turn = *value;
  }
  return result;
}

/// gridgen's files hold one polygon, and blank lines mean nothing in them. So a blank line ends a
/// marked curve only once its turns add up.
bool mayEnd(const BoundaryCurve& curve, GridBoundary::Kind kind, bool isFirst)
{
  double sum = 0.0;
  bool hasMarks = false;
  for (const BoundaryRow& row : curve)
  {
    sum += row.turn;
    hasMarks = hasMarks || row.turn != 0;
  }
  return kind != GridBoundary::Kind::Marked || isFullTurn(sum) || (!hasMarks && !isFirst);
}

} // namespace

BoundaryFile parseGridBoundary(const std::string& bytes, const std::string& name,
                               const BoundaryColumnChoices& choices, Progress& progress)
{
  using Kind = GridBoundary::Kind;
  const Table table = boundaryTable(bytes, name, !choices.x.empty());
  table.warnOfDoubtfulNumbers(progress);
  const Columns columns = boundaryColumns(table, choices, progress);
  const bool isIndexed = columns.find(ColumnRole::I).has_value();
  const std::optional<std::size_t> curve = columns.find(ColumnRole::Curve);
  BoundaryCurve rows;
  bool isDoubleSpaced = true;
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    rows.push_back(readBoundaryRow(table, row, columns));
    isDoubleSpaced = isDoubleSpaced && (row == 0 || table.followsBlankLine(row));
  }

  BoundaryFile boundary;
  boundary.columns = columns.report();
  boundary.kind = isIndexed                                       ? Kind::Indexed
                  : std::ranges::any_of(rows, &BoundaryRow::turn) ? Kind::Marked
                                                                  : Kind::Plain;
  for (std::size_t row = 0; row < rows.size(); ++row)
  {
    if (row == 0 ||
        (curve ? table.field(row, *curve) != table.field(row - 1, *curve)
               : table.followsBlankLine(row) && !isDoubleSpaced &&
                   mayEnd(boundary.curves.back(), boundary.kind, boundary.curves.size() == 1)))
    {
      boundary.curves.emplace_back();
    }
    boundary.curves.back().push_back(rows[row]);
  }
  numberRows(boundary);
  return boundary;
}

GridBoundary parseGridBoundary(const std::string& bytes, const std::string& name)
{
  Progress progress;
  return parseGridBoundary(bytes, name, {}, progress);
}

} // namespace kerf
