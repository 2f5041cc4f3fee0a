#include "Text/ColumnValues.h"

#include "Core/Geometry.h"
#include "Text/Words.h"

#include <cmath>

namespace kerf
{
namespace
{

using ColumnPair = std::array<std::size_t, 2>;

/// Up to a thousand rows, spread unevenly so that they do not all fall on one line of a grid.
std::vector<std::size_t> sampledRows(const Table& table)
{
  const std::size_t stride = table.rowCount() / 1000 + 1;
  std::vector<std::size_t> rows;
  for (std::size_t k = 0; (k + 1) * stride <= table.rowCount(); ++k)
  {
    rows.push_back(k * stride + k * k % stride);
  }
  return rows;
}

double valueAt(const Table& table, std::size_t row, std::size_t column)
{
  return parseNumber(table.field(row, column)).value_or(NAN);
}

/// Whole numbers that rise from each row to the next, mostly by one.
bool isRunningNumber(const Table& table, std::size_t column)
{
  std::size_t rises = 0;
  std::size_t byOne = 0;
  for (const std::size_t row : sampledRows(table))
  {
    const double step =
      row > 0 ? valueAt(table, row, column) - valueAt(table, row - 1, column) : NAN;
    if (step < 1 || step > std::floor(step))
    {
      return false;
    }
    rises += step >= 1 ? 1 : 0;
    byOne += step == 1 ? 1 : 0;
  }
  return 2 * byOne > rises;
}

/// Whether the places are the nodes of a rectangular lattice, and the indices their numbers.
bool numbersLattice(const Table& table, ColumnPair indices, ColumnPair places)
{
  std::vector<Eigen::Vector4d> rows;
  Eigen::Vector4d mean = Eigen::Vector4d::Zero();
  for (const std::size_t row : sampledRows(table))
  {
    const Eigen::Vector4d values(valueAt(table, row, indices[0]), valueAt(table, row, indices[1]),
                                 valueAt(table, row, places[0]), valueAt(table, row, places[1]));
    if (values.allFinite())
    {
      mean += rows.emplace_back(values);
    }
  }
  mean /= static_cast<double>(rows.size());
  Eigen::Matrix4d moments = Eigen::Matrix4d::Zero();
  Eigen::Vector4d fractions = Eigen::Vector4d::Zero();
  for (const Eigen::Vector4d& row : rows)
  {
    moments += (row - mean) * (row - mean).transpose();
    fractions += (row - row.array().round().matrix()).cwiseAbs();
  }
  const Eigen::Matrix2d steps =
    moments.bottomLeftCorner<2, 2>() * moments.topLeftCorner<2, 2>().inverse();
  const Vec2 lengths = steps.colwise().norm();
  const auto isOnNode = [&](const Eigen::Vector4d& row)
  {
    const Eigen::Vector4d offset = row - mean;
    return (steps * offset.head<2>() - offset.tail<2>()).norm() < 0.25 * lengths.minCoeff();
  };
  // Whole coordinates would number their own indices too, but with steps below 1.
  const bool placesAreNoIndices = lengths.minCoeff() > 1 || fractions.tail<2>().minCoeff() > 0;
  return rows.size() > 3 && fractions.head<2>().isZero(0) && placesAreNoIndices &&
         std::abs(steps.col(0).dot(steps.col(1))) < 0.02 * lengths.prod() &&
         std::ranges::all_of(rows, isOnNode);
}

} // namespace

bool holdsNumbers(const Table& table, std::size_t column)
{
  std::ptrdiff_t lead = 0;
  for (const std::size_t row : sampledRows(table))
  {
    const std::string_view field = table.field(row, column);
    lead += parseNumber(field) ? 1 : (isMissingValue(field) ? 0 : -1);
  }
  return lead > 0;
}

void dropCounters(const Table& table, std::size_t needed, std::vector<std::size_t>& columns)
{
  if (columns.size() > needed && isRunningNumber(table, columns[0]))
  {
    columns.erase(columns.begin());
  }
  // The indices stand before x and y, or anywhere among the next few columns.
  constexpr std::size_t reach = 6;
  for (std::size_t at = 0; columns.size() >= needed + 2 && at + 1 < columns.size() && at < reach;
       at += at == 0 ? 2 : 1)
  {
    const std::size_t x = at == 0 ? 2 : 0;
    if (needed >= 2 &&
        numbersLattice(table, {columns[at], columns[at + 1]}, {columns[x], columns[x + 1]}))
    {
      columns.erase(columns.begin() + at, columns.begin() + at + 2);
      return;
    }
  }
}

} // namespace kerf
