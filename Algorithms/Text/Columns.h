#pragma once

#include "Core/Progress.h"
#include "Text/ColumnNames.h"
#include "Text/Table.h"

#include <map>
#include <span>

namespace kerf
{

/// Finds which column of a table has which role: by the user's choice, else by the header, else by
/// the values and the order. Where that is a guess, a warning says so.
class Columns
{
public:
  /// A column's name, or its number from 1. Empty: to be found.
  using Choices = std::map<ColumnRole, std::string>;

  /// Finds a column for each of `required`, and for the other roles in `choices` if they are
  /// chosen or named. Throws InputError if a choice is no column, or if there are too few.
  Columns(const Table& table, std::span<const ColumnRole> required, const Choices& choices,
          Progress& progress);

  [[nodiscard]] std::optional<std::size_t> find(ColumnRole role) const;

  /// That of a required role.
  [[nodiscard]] std::size_t operator[](ColumnRole role) const { return m_columnOfRole.at(role); }

  /// The columns, in order, that have no role and no name that Kerf knows.
  [[nodiscard]] std::vector<std::size_t> unexplained() const;

  void assign(ColumnRole role, std::optional<std::size_t> column);

  /// Whether the header has a name for the column, and is more than a title.
  [[nodiscard]] bool isNamed(std::size_t column) const;

  /// Such as `3 ("Depth")`.
  [[nodiscard]] std::string describe(std::size_t column) const;

  /// A line for each role, such as `z: column 3 ("Depth")`.
  [[nodiscard]] std::vector<std::string> report() const;

private:
  [[nodiscard]] bool isTaken(std::size_t column) const;
  [[nodiscard]] std::size_t chosenColumn(const std::string& choice) const;
  bool readHeader();
  bool findByName(ColumnRole role);
  bool fillByValues(std::span<const ColumnRole> required);
  void warnOfMixedUnits(Progress& progress) const;

  const Table& m_table;
  std::vector<ColumnMeaning> m_meanings; ///< For each column.
  std::map<ColumnRole, std::size_t> m_columnOfRole;
};

} // namespace kerf
