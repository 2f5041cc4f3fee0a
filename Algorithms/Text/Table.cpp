#include "Text/Table.h"

#include "Text/Encoding.h"
#include "Text/Words.h"

#include <array>
#include <cmath>

namespace kerf
{
namespace
{

using Fields = std::vector<std::string_view>;

bool isCommentLine(std::string_view line)
{
  line = trimmed(line);
  line.remove_prefix(line.starts_with('"') ? 1 : 0);
  constexpr std::array spreadsheetErrors = {"#DIV/0!", "#N/A",  "#NAME?",
                                            "#NUM!",   "#REF!", "#VALUE!"};
  return (line.find_first_of("#%!") == 0 || line.starts_with("//")) &&
         std::ranges::none_of(spreadsheetErrors,
                              [&](const char* error) { return line.starts_with(error); });
}

/// Appends the fields of a line, up to its last that is not empty. The delimiter ' ' stands for
/// any run of blanks.
void splitFields(std::string_view line, char delimiter, Fields& fields)
{
  std::size_t kept = fields.size();
  std::size_t start = 0;
  bool inQuotes = false;
  for (std::size_t at = 0; at <= line.size(); ++at)
  {
    const bool last =
      at == line.size() || (!inQuotes && line[at] == '#' && at > 0 && isBlank(line[at - 1]));
    if (last || (!inQuotes && (delimiter == ' ' ? isBlank(line[at]) : line[at] == delimiter)))
    {
      if (delimiter != ' ' || at > start)
      {
        fields.push_back(trimmed(unquoted(line.substr(start, at - start))));
        kept = fields.back().empty() ? kept : fields.size();
      }
      start = at + 1;
    }
    if (last)
    {
      break;
    }
    inQuotes = inQuotes != (line[at] == '"');
  }
  fields.resize(kept);
}

Fields fieldsOf(std::string_view line, char delimiter)
{
  Fields fields;
  splitFields(line, delimiter, fields);
  return fields;
}

bool isNumberField(std::string_view field)
{
  return parseNumber(field).has_value();
}

/// The delimiter with which a line is a row of data, if there is one.
std::optional<char> dataDelimiter(std::string_view line, const TableOptions& options)
{
  std::optional<char> best;
  std::size_t most = options.minNumbers - 1;
  for (const char delimiter : {';', '|', '\t', ' ', ','})
  {
    const Fields fields = fieldsOf(line, delimiter);
    const std::size_t numbers =
      options.textColumns ? std::ranges::count_if(fields, isNumberField)
                          : std::ranges::find_if_not(fields, isNumberField) - fields.begin();
    // Tabs that only align numbers are blanks. Commas between blanks or semicolons are decimal.
    const bool aligns =
      delimiter == '\t' && (!options.textColumns || std::ranges::count(fields, "") > 0);
    if (numbers > most && !aligns && !(delimiter == ',' && best))
    {
      best = delimiter;
      most = numbers;
    }
  }
  return best;
}

bool startsLikeNumber(std::string_view field)
{
  const std::size_t first = field.find_first_not_of("+-.,");
  return first < 3 && isDigit(field[first]);
}

/// Whether a line before the data is rather a row with a number that cannot be read.
bool isBrokenRow(const Fields& fields, std::size_t columns)
{
  return (fields.size() > 1 && std::ranges::all_of(fields, startsLikeNumber)) ||
         (fields.size() == columns && std::ranges::count_if(fields, isNumberField) > 1);
}

[[noreturn]] void rejectRowless(const Fields& lines, const std::string& name, std::size_t numbers)
{
  const auto last =
    std::find_if(lines.rbegin(), lines.rend(),
                 [](std::string_view line) { return std::ranges::any_of(line, isDigit); });
  if (last == lines.rend())
  {
    throw InputError("{}: found no row of numbers. The file may be empty or cut short.", name);
  }
  throw InputError("{}: found no row with {} plain numbers, without units or separators of "
                   "thousands. Line {} reads {}.",
                   name, numbers, lines.rend() - last, excerpt(*last));
}

std::string_view withoutUnit(std::string_view columnName)
{
  return trimmed(columnName.substr(0, columnName.find_first_of("([")));
}

/// Units stand in brackets, or else repeat, which names do not.
bool givesUnits(Fields fields)
{
  std::erase_if(fields, [](std::string_view field) { return withoutUnit(field).empty(); });
  std::ranges::sort(fields);
  return fields.empty() || std::ranges::adjacent_find(fields) != fields.end();
}

} // namespace

Table::Table(std::string bytes, std::string name, const TableOptions& options)
  : m_name(std::move(name))
  , m_text(std::make_unique<std::string>(decodeText(std::move(bytes), m_name)))
{
  std::vector<std::string_view> preamble;
  std::optional<char> delimiter;
  bool afterBlank = false;
  std::string_view unread = *m_text;
  for (std::size_t count = 1; !unread.empty(); ++count)
  {
    const std::string_view line = unread.substr(0, unread.find('\n'));
    unread.remove_prefix(std::min(line.size() + 1, unread.size()));
    const bool comment = isCommentLine(line);
    if (!delimiter && !comment)
    {
      delimiter = dataDelimiter(line, options);
    }
    if (!delimiter)
    {
      preamble.push_back(line);
    }
    else if (!comment)
    {
      addRow(line, count, *delimiter, afterBlank);
    }
  }
  if (!delimiter)
  {
    rejectRowless(preamble, m_name, options.minNumbers);
  }
  readPreamble(preamble, *delimiter);
  rejectMixedDecimalMarks();
}

void Table::addRow(std::string_view line, std::size_t lineNumber, char delimiter, bool& afterBlank)
{
  const std::size_t first = m_fields.size();
  splitFields(line, delimiter, m_fields);
  const std::size_t count = m_fields.size() - first;
  if (count > 0)
  {
    m_rows.push_back({lineNumber, first, count, afterBlank});
  }
  afterBlank = count == 0;
}

void Table::readPreamble(const std::vector<std::string_view>& lines, char delimiter)
{
  for (std::size_t index = 0; index < lines.size(); ++index)
  {
    std::string_view line = lines[index];
    const bool comment = isCommentLine(line);
    if (comment)
    {
      line = trimmed(line.substr(std::min(line.find_first_not_of("#%!/ \t"), line.size())));
    }
    const Fields fields = fieldsOf(line, delimiter);
    if (!comment && isBrokenRow(fields, fieldCount(0)))
    {
      // Taking it for a title would drop a row in silence.
      throw InputError("{}, line {}: cannot read the numbers in {}.", m_name, index + 1,
                       excerpt(line));
    }
    if (!comment && !fields.empty())
    {
      m_titles.emplace_back(fields.size() == 1 ? fields.front() : trimmed(line));
    }
    // The header is the last line that names every column, unless it only gives their units.
    const std::size_t withUnnamed = delimiter == ' ' ? 0 : std::ranges::count(line, delimiter) + 1;
    const bool fits =
      comment ? fields.size() == fieldCount(0) && m_titles.empty()
              : fields.size() > 1 && std::max(fields.size(), withUnnamed) >= fieldCount(0);
    if (fits && (m_header.empty() || !givesUnits(fields)))
    {
      m_header.assign(fields.begin(), fields.end());
    }
  }
}

/// Where both marks occur, one of them may group thousands.
void Table::rejectMixedDecimalMarks() const
{
  const auto firstNumberWith = [&](char mark)
  {
    return std::ranges::find_if(
      m_fields, [&](std::string_view text)
      { return text.find(mark) != std::string_view::npos && isNumberField(text); });
  };
  const auto comma = firstNumberWith(',');
  const auto point = comma == m_fields.end() ? comma : firstNumberWith('.');
  if (point != m_fields.end())
  {
    const std::size_t later = std::max(comma, point) - m_fields.begin();
    fail(std::ranges::upper_bound(m_rows, later, {}, &Row::first) - m_rows.begin() - 1,
         "the numbers {} and {} have different decimal marks. Use one mark, and no separator of "
         "thousands.",
         excerpt(*point), excerpt(*comma));
  }
}

std::optional<std::size_t> Table::findColumn(std::initializer_list<std::string_view> names) const
{
  for (const std::string_view name : names)
  {
    for (std::size_t column = 0; column < m_header.size(); ++column)
    {
      if (sameWord(withoutUnit(m_header[column]), name))
      {
        return column;
      }
    }
  }
  return std::nullopt;
}

std::string_view Table::field(std::size_t row, std::size_t column) const
{
  return column < fieldCount(row) ? m_fields[m_rows[row].first + column] : std::string_view();
}

double Table::number(std::size_t row, std::size_t column) const
{
  const std::string_view text = field(row, column);
  const auto value = parseNumber(text);
  if (!value || !std::isfinite(*value))
  {
    fail(row, "expected a number in column {}, found {}.{}", column + 1,
         text.empty() ? "nothing" : excerpt(text),
         row + 1 == rowCount() ? " The file may be cut short." : "");
  }
  return *value;
}

} // namespace kerf
