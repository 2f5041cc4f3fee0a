#include "Readers/GridFiles/BoundaryFile.h"

#include "Text/Table.h"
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

/// Where x, y, i, j and r are: in that order, unless a header names them in another.
std::array<std::size_t, 5> boundaryColumns(const Table& table)
{
  const auto x = table.findColumn({"x"});
  const auto y = table.findColumn({"y"});
  const auto i = table.findColumn({"i"});
  const auto j = table.findColumn({"j"});
  if (x && y && i && j)
  {
    return {*x, *y, *i, *j,
            table.findColumn({"r", "radius"}).value_or(std::max({*x, *y, *i, *j}) + 1)};
  }
  return {0, 1, 2, 3, 4};
}

BoundaryRow readBoundaryRow(const Table& table, std::size_t row, bool isIndexed,
                            const std::array<std::size_t, 5>& columns)
{
  const std::size_t count = fieldsWithoutStar(table, row);
  if (const std::size_t least = isIndexed ? 4 : 2; count != least && count != least + 1)
  {
    table.fail(row, "expected {} like the first row, found {} values.",
               isIndexed ? "x y i j [r]" : "x y [turn]", count);
  }
  const auto [x, y, i, j, r] = columns;
  BoundaryRow result;
  result.position = {table.number(row, x), table.number(row, y)};
  result.origin.line = static_cast<int>(table.lineNumber(row));
  if (isIndexed)
  {
    result.index = {wholeNumber(table, row, table.field(row, i), "i"),
                    wholeNumber(table, row, table.field(row, j), "j")};
    result.radius = table.field(row, r).empty() ? 0.0 : table.number(row, r);
  }
  else if (count == 3)
  {
    const std::string_view turn = table.field(row, 2);
    result.turn = wholeNumber(
      table, row, turn.substr(0, turn.size() - (turn.ends_with('*') ? 1 : 0)), "the turn");
  }
  return result;
}

/// gridgen's files hold one polygon, and blank lines mean nothing in them. So a blank line ends a
/// marked curve only once its turns add up.
bool mayEnd(const BoundaryCurve& curve, GridBoundary::Kind kind, bool isFirst)
{
  int sum = 0;
  bool hasMarks = false;
  for (const BoundaryRow& row : curve)
  {
    sum += std::clamp(row.turn, -4, 4);
    hasMarks = hasMarks || row.turn != 0;
  }
  return kind != GridBoundary::Kind::Marked || std::abs(sum) == 4 || (!hasMarks && !isFirst);
}

} // namespace

GridBoundary parseGridBoundary(std::string bytes, const std::string& name)
{
  using Kind = GridBoundary::Kind;
  const Table table(std::move(bytes), name);
  const std::array<std::size_t, 5> columns = boundaryColumns(table);
  const bool isIndexed = fieldsWithoutStar(table, 0) >= 4;
  BoundaryCurve rows;
  bool isDoubleSpaced = true;
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    rows.push_back(readBoundaryRow(table, row, isIndexed, columns));
    isDoubleSpaced = isDoubleSpaced && (row == 0 || table.followsBlankLine(row));
  }

  GridBoundary boundary;
  boundary.kind = isIndexed                                       ? Kind::Indexed
                  : std::ranges::any_of(rows, &BoundaryRow::turn) ? Kind::Marked
                                                                  : Kind::Plain;
  for (std::size_t row = 0; row < rows.size(); ++row)
  {
    if (row == 0 || (table.followsBlankLine(row) && !isDoubleSpaced &&
                     mayEnd(boundary.curves.back(), boundary.kind, boundary.curves.size() == 1)))
    {
      boundary.curves.emplace_back();
    }
    boundary.curves.back().push_back(rows[row]);
  }
  numberRows(boundary);
  return boundary;
}

} // namespace kerf
