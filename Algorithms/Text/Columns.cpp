#include "Text/Columns.h"

#include "Text/ColumnValues.h"
#include "Text/Words.h"

#include <fmt/format.h>

namespace kerf
{

Columns::Columns(const Table& table, std::span<const ColumnRole> required, const Choices& choices,
                 Progress& progress)
  : m_table(table)
  , m_meanings(table.columnCount())
{
  for (const auto& [role, choice] : choices)
  {
    if (!choice.empty())
    {
      assign(role, chosenColumn(choice));
    }
  }
  const bool allAreChosen =
    std::ranges::all_of(required, [&](ColumnRole role) { return find(role).has_value(); });
  bool isSure = readHeader() || allAreChosen;
  for (const ColumnRole role : required)
  {
    isSure = findByName(role) && isSure;
  }
  isSure = fillByValues(required) && isSure;
  for (const auto& choice : choices)
  {
    findByName(choice.first);
  }
  if (!isSure)
  {
    std::vector<std::string> taken;
    std::vector<std::string> properties;
    for (const ColumnRole role : required)
    {
      taken.push_back(fmt::format("{} for {}", describe((*this)[role]), nameOf(role)));
      properties.push_back(fmt::format("{}Column", static_cast<char>(nameOf(role)[0] - 'a' + 'A')));
    }
    progress.warn(fmt::format("{}: took the columns {}, which is a guess. Set {} to choose.",
                              table.name(), fmt::join(taken, ", "), fmt::join(properties, ", ")));
  }
  warnOfMixedUnits(progress);
}

std::optional<std::size_t> Columns::find(ColumnRole role) const
{
  const auto found = m_columnOfRole.find(role);
  return found == m_columnOfRole.end() ? std::nullopt : std::optional(found->second);
}

void Columns::assign(ColumnRole role, std::optional<std::size_t> column)
{
  m_columnOfRole.erase(role);
  if (column)
  {
    m_columnOfRole[role] = *column;
  }
}

bool Columns::isTaken(std::size_t column) const
{
  return std::ranges::any_of(m_columnOfRole,
                             [&](const auto& entry) { return entry.second == column; });
}

std::size_t Columns::chosenColumn(const std::string& choice) const
{
  const std::vector<std::string>& header = m_table.header();
  const auto exact = std::ranges::find(header, choice);
  const auto named = exact != header.end() ? exact - header.begin() : m_table.findColumn({choice});
  const std::size_t column =
    named.value_or(static_cast<std::size_t>(parseInteger(choice).value_or(0)) - 1);
  if (column >= m_meanings.size())
  {
    throw InputError("{}: the table has no column {}.", m_table.name(), excerpt(choice));
  }
  return column;
}

/// Returns false if the header names coordinates, but cannot be matched to the columns.
bool Columns::readHeader()
{
  const std::vector<std::string>& header = m_table.header();
  std::vector<ColumnMeaning> meanings(header.size());
  std::ranges::transform(header, meanings.begin(), meaningOfColumn);
  const auto has = [&](ColumnRole role)
  { return std::ranges::count(meanings, role, &ColumnMeaning::role) > 0; };
  const bool namesPlan = has(ColumnRole::X) && has(ColumnRole::Y);
  if (m_table.isPartedByBlanks() && !namesPlan)
  {
    return !has(ColumnRole::X) && !has(ColumnRole::Y); // Any title has words between blanks.
  }
  if (m_table.isPartedByBlanks() && header.size() > m_table.mostFields())
  {
    // Some name has blanks in it. That does no harm only if it comes after the coordinates.
    const auto isNoPlace = [](const ColumnMeaning& meaning)
    { return meaning.role > ColumnRole::J; };
    if (!std::all_of(std::ranges::find_if(meanings, isNoPlace), meanings.end(), isNoPlace))
    {
      return false;
    }
  }
  std::ranges::copy(meanings, m_meanings.begin());
  return true;
}

/// Returns false if another column has as good a claim.
bool Columns::findByName(ColumnRole role)
{
  if (find(role))
  {
    return true;
  }
  std::vector<std::size_t> named;
  for (std::size_t column = 0; column < m_meanings.size(); ++column)
  {
    if (m_meanings[column].role == role && !isTaken(column) &&
        (role > ColumnRole::Z || holdsNumbers(m_table, column)))
    {
      named.push_back(column);
    }
  }
  const auto order = [&](std::size_t column)
  { return std::pair(m_meanings[column].isLoose, m_meanings[column].rank); };
  std::ranges::stable_sort(named, {}, order);
  if (named.empty())
  {
    return true;
  }
  assign(role, named[0]);
  // Eastings and longitudes give one place, but depths, times and elevations are different things.
  const bool isPlain = order(named[0]) == std::pair(false, 0);
  return named.size() == 1 ||
         (order(named[0]) != order(named[1]) &&
          (isPlain || (role != ColumnRole::Z && !m_meanings[named[0]].isLoose)));
}

/// Gives the roles that are left the columns that are left. Returns false if there was a choice.
bool Columns::fillByValues(std::span<const ColumnRole> required)
{
  std::vector<ColumnRole> open(required.begin(), required.end());
  std::erase_if(open, [&](ColumnRole role) { return find(role).has_value(); });
  if (open.empty())
  {
    return true;
  }
  std::vector<std::size_t> spare;
  for (std::size_t column = 0; column < m_meanings.size(); ++column)
  {
    if (!isTaken(column) && holdsNumbers(m_table, column))
    {
      spare.push_back(column);
    }
  }
  // Numbers under a name such as "top" may well be its heights.
  const auto isNamedOtherwise = [&](std::size_t column)
  {
    const ColumnRole role = m_meanings[column].role;
    return role != ColumnRole::Unknown && role != ColumnRole::Horizon;
  };
  const bool overrulesNames =
    std::ssize(spare) - std::ranges::count_if(spare, isNamedOtherwise) < std::ssize(open);
  if (!overrulesNames)
  {
    std::erase_if(spare, isNamedOtherwise);
  }
  if (spare.size() < open.size())
  {
    throw InputError("{}: found no column of numbers for {}.", m_table.name(),
                     nameOf(open[spare.size()]));
  }
  // A plane outline is known by its order: x and y, and then turns or indices.
  const bool isOutline = std::ranges::count(required, ColumnRole::Z) == 0;
  if (!isOutline)
  {
    dropCounters(m_table, open.size(), spare);
  }
  for (std::size_t k = 0; k < open.size(); ++k)
  {
    assign(open[k], spare[k]);
  }
  // A lone name such as "n" may mean something else.
  const bool isHalfNamed =
    (open[0] == ColumnRole::X) != (std::ranges::count(open, ColumnRole::Y) > 0) &&
    (*this)[ColumnRole::X] + 1 != (*this)[ColumnRole::Y];
  return !isHalfNamed && (spare.size() == open.size() || (isOutline && !overrulesNames));
}

void Columns::warnOfMixedUnits(Progress& progress) const
{
  const auto unitOf = [&](ColumnRole role)
  { return find(role) ? m_meanings[(*this)[role]].lengthUnit : std::string(); };
  const std::string x = unitOf(ColumnRole::X);
  for (const ColumnRole role : {ColumnRole::Y, ColumnRole::Z})
  {
    if (!x.empty() && !unitOf(role).empty() && unitOf(role) != x)
    {
      progress.warn(fmt::format("{}: x is in {} and {} in {}. The numbers stay as they are.",
                                m_table.name(), x, nameOf(role), unitOf(role)));
    }
  }
}

std::vector<std::size_t> Columns::unexplained() const
{
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < m_meanings.size(); ++column)
  {
    if (m_meanings[column].role == ColumnRole::Unknown && !isTaken(column))
    {
      columns.push_back(column);
    }
  }
  return columns;
}

bool Columns::isNamed(std::size_t column) const
{
  const std::vector<std::string>& header = m_table.header();
  const bool isTrusted = !m_table.isPartedByBlanks() ||
                         std::ranges::count(m_meanings, ColumnRole::X, &ColumnMeaning::role) > 0;
  return isTrusted && column < header.size() && !header[column].empty();
}

std::string Columns::describe(std::size_t column) const
{
  return isNamed(column) ? fmt::format("{} ({})", column + 1, excerpt(m_table.header()[column]))
                         : std::to_string(column + 1);
}

std::vector<std::string> Columns::report() const
{
  std::vector<std::string> lines;
  lines.reserve(m_columnOfRole.size());
  for (const auto& [role, column] : m_columnOfRole)
  {
    lines.push_back(fmt::format("{}: column {}", nameOf(role), describe(column)));
  }
  return lines;
}

} // namespace kerf
