#include "Text/Table.h"

#include "Text/ColumnNames.h"
#include "Text/Encoding.h"
#include "Text/Scanner.h"
#include "Text/TableHeader.h"
#include "Text/Words.h"

#include <array>
#include <cmath>
#include <map>
#include <utility>

namespace kerf
{
namespace
{

Fields linesOf(std::string_view text)
{
  Fields lines;
  while (!text.empty())
  {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  return lines;
}

/// The delimiter with which a line is a row of data, if there is one.
std::optional<char> dataDelimiter(std::string_view line, std::string_view previous,
                                  const TableOptions& options)
{
  std::optional<char> best;
  std::size_t most = options.minNumbers - 1;
  for (const char delimiter : {';', '|', '\t', anyBlanks, ','})
  {
    const Fields fields = fieldsOf(line, delimiter);
    const std::size_t numbers =
      options.textColumns ? std::ranges::count_if(fields, isNumberField)
                          : std::ranges::find_if_not(fields, isNumberField) - fields.begin();
    // Tabs that only align numbers are blanks. Commas between blanks or semicolons are decimal.
    const bool aligns =
      delimiter == '\t' && (!options.textColumns ||
                            (std::ranges::count(fields, "") > 0 &&
                             std::ranges::count(line, '\t') != std::ranges::count(previous, '\t')));
    if (numbers > most && !aligns && !(delimiter == ',' && best))
    {
      best = delimiter;
      most = numbers;
    }
  }
  return best;
}

/// Such as "5 930 000,5".
bool hasBlanksBetweenThousands(std::string_view field)
{
  const Fields groups = fieldsOf(field.substr(0, field.find_first_of(".,")), anyBlanks);
  const auto isThousands = [](std::string_view group)
  { return group.size() == 3 && std::ranges::all_of(group, isDigit); };
  return groups.size() > 1 && std::abs(parseNumber(groups[0]).value_or(1000)) < 1000 &&
         std::all_of(groups.begin() + 1, groups.end(), isThousands) &&
         field.find(' ', field.find_first_of(".,")) == std::string_view::npos;
}

/// Whether the blanks in a line group the digits of numbers that something else parts. A tab or a
/// comma could be no delimiter, unless the line before has as many.
bool groupsDigitsByBlanks(std::string_view line, std::string_view previous)
{
  return std::ranges::any_of(std::array{';', '|', '\t', ','},
                             [&](char delimiter)
                             {
                               const auto count = std::ranges::count(line, delimiter);
                               const bool isSure = delimiter == ';' || delimiter == '|' ||
                                                   count == std::ranges::count(previous, delimiter);
                               return count > 0 && isSure &&
                                      std::ranges::any_of(fieldsOf(line, delimiter),
                                                          hasBlanksBetweenThousands);
                             });
}

/// Whether a line is like the row `model`, but for values that are missing.
bool isRowWithGaps(std::string_view line, std::string_view model, char delimiter)
{
  Fields fields = fieldsOf(line, delimiter);
  const Fields full = fieldsOf(model, delimiter);
  const std::size_t places =
    delimiter == anyBlanks ? fields.size() : std::ranges::count(line, delimiter) + 1;
  fields.resize(full.size());
  const auto fits = [](std::string_view field, std::string_view other)
  { return isNumberField(field) || isMissingValue(field) || !isNumberField(other); };
  return !isCommentLine(line) && places >= full.size() &&
         std::ranges::count_if(fields, isNumberField) > 1 && std::ranges::equal(fields, full, fits);
}

/// Whether a number's mark is where a separator of thousands would be, as in 12,500.
bool mayGroupThousands(std::string_view number, char mark)
{
  number.remove_prefix(number.find_first_of("+-") == 0 ? 1 : 0);
  const std::size_t at = number.find(mark);
  return at >= 1 && at <= 3 && at + 4 == number.size() && number[0] != '0' &&
         std::ranges::all_of(number.substr(at + 1), isDigit);
}

bool startsLikeNumber(std::string_view field)
{
  const std::size_t first = field.find_first_not_of("+-.,");
  return first < 3 && isDigit(field[first]);
}

/// Whether a line before the data is rather a row with a number that cannot be read.
bool isBrokenRow(const Fields& fields, std::size_t columns, std::ptrdiff_t numbersInATitle)
{
  return (fields.size() > 1 && std::ranges::all_of(fields, startsLikeNumber)) ||
         (fields.size() == columns &&
          std::ranges::count_if(fields, isNumberField) > numbersInATitle);
}

bool hasOnlyValues(const Fields& fields)
{
  return std::ranges::all_of(fields, [](std::string_view field)
                             { return isNumberField(field) || isMissingValue(field); });
}

bool namesXAndY(const Fields& fields)
{
  const auto names = [&](ColumnRole role)
  {
    return std::ranges::any_of(fields, [&](std::string_view field)
                               { return meaningOfColumn(field).role == role; });
  };
  return names(ColumnRole::X) && names(ColumnRole::Y);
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

} // namespace

Table::Table(std::string bytes, std::string name, const TableOptions& options)
  : m_name(std::move(name))
  , m_text(std::make_unique<std::string>(decodeText(std::move(bytes), m_name)))
{
  const Fields lines = linesOf(*m_text);
  m_wholeLines = lines.size() - (m_text->empty() || m_text->ends_with('\n') ? 0 : 1);
  std::optional<char> delimiter;
  std::size_t model = 0;
  for (std::string_view previous; !delimiter && model < lines.size(); model += delimiter ? 0 : 1)
  {
    if (!isCommentLine(lines[model]) && !trimmed(lines[model]).empty())
    {
      delimiter = dataDelimiter(lines[model], previous, options);
      if (delimiter == anyBlanks && groupsDigitsByBlanks(lines[model], previous))
      {
        throw InputError("{}, line {}: the numbers in {} have blanks between their thousands. Save "
                         "the table without them.",
                         m_name, model + 1, excerpt(lines[model]));
      }
      previous = lines[model];
    }
  }
  if (!delimiter)
  {
    rejectRowless(lines, m_name, options.minNumbers);
  }
  m_delimiter = *delimiter;
  std::size_t first = model;
  for (std::size_t line = model; options.textColumns && line-- > 0;)
  {
    if (isRowWithGaps(lines[line], lines[model], m_delimiter))
    {
      first = line;
    }
    else if (!isCommentLine(lines[line]) && !fieldsOf(lines[line], m_delimiter).empty())
    {
      break;
    }
  }
  readRows(lines, first);
  if (options.textColumns && m_delimiter == anyBlanks)
  {
    keepNamesWithBlanksWhole(lines, first, options.minNumbers);
  }
  dropSummaryRows();
  readPreamble(Lines(lines).first(first), options.numberedNotes);
  checkDecimalMarks();
}

void Table::readRows(Lines lines, std::size_t first)
{
  m_fields.clear();
  m_rows.clear();
  m_mostFields = 0;
  bool afterBlank = false;
  for (std::size_t line = first; line < lines.size(); ++line)
  {
    if (!isCommentLine(lines[line]))
    {
      const std::size_t start = m_fields.size();
      splitFields(lines[line], m_delimiter, m_fields);
      const std::size_t count = m_fields.size() - start;
      if (count > 0)
      {
        m_rows.push_back({line + 1, start, count, afterBlank});
      }
      afterBlank = count == 0;
      m_mostFields = std::max(m_mostFields, count);
    }
  }
}

bool Table::hasEvenRows() const
{
  return m_fields.size() == m_rows.size() * m_mostFields;
}

/// In aligned columns, a single space is part of a name such as "Well 7".
void Table::keepNamesWithBlanksWhole(Lines lines, std::size_t first, std::size_t minNumbers)
{
  const Fields wide = fieldsOf(lines[first], wideBlanks);
  const auto joinsNumbers = [](std::string_view field)
  {
    const Fields words = fieldsOf(field, anyBlanks);
    return words.size() > 1 && std::ranges::all_of(words, isNumberField);
  };
  const auto isNamedAlike = [&](std::string_view line)
  { return fieldsOf(line, wideBlanks).size() == wide.size(); };
  if ((hasEvenRows() &&
       (wide.size() == m_mostFields || std::ranges::none_of(lines.first(first), isNamedAlike))) ||
      std::cmp_less(std::ranges::count_if(wide, isNumberField), minNumbers) ||
      std::ranges::any_of(wide, joinsNumbers))
  {
    return;
  }
  m_delimiter = wideBlanks;
  readRows(lines, first);
  if (!hasEvenRows())
  {
    m_delimiter = anyBlanks;
    readRows(lines, first);
  }
}

/// A spreadsheet's sums stand below its rows, with their name where those have an id.
void Table::dropSummaryRows()
{
  const auto isLastRow = [&](std::string_view word)
  {
    const std::string_view label = field(rowCount() - 1, 0);
    return sameWord(label.substr(0, label.find(':')), word);
  };
  while (rowCount() > 1 &&
         std::ranges::any_of(std::array{"total", "totals", "grand total", "sum", "mean", "average"},
                             isLastRow))
  {
    m_doubts.push_back(fmt::format("{}, line {}: the row {} was taken for a summary, and left out.",
                                   m_name, m_rows.back().line, excerpt(field(rowCount() - 1, 0))));
    m_fields.resize(m_rows.back().first);
    m_rows.pop_back();
  }
}

void Table::readPreamble(Lines lines, bool numberedNotes)
{
  bool isBelowNames = false;
  for (std::size_t index = 0; index < lines.size(); ++index)
  {
    const std::string_view line = lines[index];
    const Fields fields = isCommentLine(line) ? Fields() : fieldsOf(line, m_delimiter);
    // A title such as "NACA 0012" has a number, but does not stand below the names of the columns.
    const bool mayBeTitle = numberedNotes || !(isBelowNames || hasOnlyValues(fields));
    if (isBrokenRow(fields, fieldCount(0), mayBeTitle ? 1 : 0))
    {
      // Taking it for a title would drop a row in silence.
      throw InputError("{}, line {}: cannot read the numbers in {}.", m_name, index + 1,
                       excerpt(line));
    }
    isBelowNames = isBelowNames || (fields.size() == fieldCount(0) && namesXAndY(fields));
    if (!fields.empty())
    {
      m_titles.emplace_back(fields.size() == 1 ? fields.front() : trimmed(line));
    }
  }
  std::map<std::size_t, std::size_t> rowsOfLength;
  for (const Row& row : m_rows)
  {
    ++rowsOfLength[row.count];
  }
  const auto usual =
    std::ranges::max_element(rowsOfLength, {}, [](const auto& entry) { return entry.second; });
  const bool isNumbered = rowCount() > 2 && field(0, 0) == "1" && field(1, 0) == "2" &&
                          field(rowCount() - 1, 0) == std::to_string(rowCount());
  m_header = findHeader(
    lines, {m_delimiter, std::min(usual->first, fieldCount(0)), usual->first, isNumbered});
}

/// A mark may group thousands if the other mark occurs too, or if three digits always follow it.
void Table::checkDecimalMarks()
{
  struct Use
  {
    std::string_view number;
    std::size_t row = 0;
    bool isDecimal = false;
  };
  const auto useOf = [&](char mark)
  {
    Use use;
    for (std::size_t row = 0; row < rowCount() && !use.isDecimal; ++row)
    {
      const auto fields = std::span(m_fields).subspan(m_rows[row].first, m_rows[row].count);
      for (const std::string_view text : fields)
      {
        // A line with one number is a note.
        if (text.find(mark) != std::string_view::npos && isNumberField(text) &&
            std::ranges::count_if(fields, isNumberField) > 1)
        {
          use = use.number.empty() ? Use{text, row} : use;
          use.isDecimal = use.isDecimal || !mayGroupThousands(text, mark);
        }
      }
    }
    return use;
  };
  const Use comma = useOf(',');
  const Use point = useOf('.');
  if (!comma.number.empty() && !point.number.empty())
  {
    fail(std::max(comma.row, point.row),
         "the numbers {} and {} have different decimal marks. Use one mark, and no separator of "
         "thousands.",
         excerpt(point.number), excerpt(comma.number));
  }
  // Semicolons go with decimal commas, and all other delimiters mostly with points.
  if (const Use& odd = m_delimiter == ';' ? point : comma; !odd.number.empty() && !odd.isDecimal)
  {
    if (m_delimiter == ',')
    {
      fail(odd.row,
           "the comma in {} may be decimal or may separate thousands. Save the table without "
           "separators of thousands, and with decimal points.",
           excerpt(odd.number));
    }
    m_doubts.push_back(
      fmt::format("{}, line {}: the mark in {} was read as decimal. If it separates "
                  "thousands, save the table without such separators.",
                  m_name, lineNumber(odd.row), excerpt(odd.number)));
  }
}

void Table::warnOfDoubtfulNumbers(Progress& progress) const
{
  for (const std::string& doubt : m_doubts)
  {
    progress.warn(doubt);
  }
}

bool Table::isPartedByBlanks() const
{
  return m_delimiter == anyBlanks || m_delimiter == wideBlanks;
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

bool isTecplot(std::string_view text)
{
  for (Scanner in(text, {}, "#"); in.nextLine() && !parseNumber(in.peekWord());)
  {
    const std::string line = lowerCase(in.restOfLine());
    if (line == "zone" || ((line.starts_with("variables") || line.starts_with("zone")) &&
                           line.find('=') != std::string::npos))
    {
      return true;
    }
  }
  return false;
}

} // namespace kerf
