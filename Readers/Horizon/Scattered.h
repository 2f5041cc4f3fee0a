#pragma once

#include "Readers/Horizon/Horizon.h"
#include "Text/Table.h"

#include <span>

namespace kerf
{

/// Triangulates one horizon of a table of points.
TriangleSoup parseScattered(std::string text, const std::string& name,
                            const HorizonOptions& options, Progress& progress);

/// The rows that have one value in a column.
struct RowGroup
{
  std::string value;
  std::vector<std::size_t> rows;
};

/// In the order in which the values first occur. Rows without a value are in no group.
/// Gives up, and returns none, on finding more than `most`.
std::vector<RowGroup> groupRows(const Table& table, std::size_t column, std::size_t most);

/// Whether the groups are sheets that lie one above the other, and not parts of one sheet.
/// `points` has a point for each row.
bool areStackedSheets(std::span<const Vec3> points, const std::vector<RowGroup>& groups);

} // namespace kerf
