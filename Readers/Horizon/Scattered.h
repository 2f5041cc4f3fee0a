#pragma once

#include "Readers/Horizon/Horizon.h"
#include "Text/Table.h"

#include <span>

namespace kerf
{

/// Triangulates one horizon of a table of points.
Horizon parseScattered(std::string text, const std::string& name, const HorizonOptions& options,
                       Progress& progress);

/// Whether every row of a text has an x, a y and a z. The points need not span an area.
bool isTableOfPoints(std::string text, const std::string& name);

/// The rows that have one value in a column.
struct RowGroup
{
  std::string value;
  std::vector<std::size_t> rows;
};

/// In the order in which the values first occur. Rows without a value, or whose entry in
/// `points` has no x, are in no group. Gives up, and returns none, on finding more than `most`.
std::vector<RowGroup> groupRows(const Table& table, std::size_t column,
                                std::span<const Vec3> points, std::size_t most);

/// Whether the groups are sheets that lie one above the other, and not parts of one sheet.
/// `points` has a point for each row.
bool areStackedSheets(std::span<const Vec3> points, const std::vector<RowGroup>& groups);

} // namespace kerf
