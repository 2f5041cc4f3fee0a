#pragma once

#include "Core/Error.h"
#include "Core/Progress.h"

#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kerf
{

struct TableOptions
{
  std::size_t minNumbers = 2; ///< The data start at the first line with this many numbers.
  bool textColumns = false;   ///< Whether other fields may come before and between those numbers.
  bool numberedNotes = false; ///< Whether any line with just one number may be a note above them.
};

/// Rows of numbers as people and spreadsheets save them.
///
/// Fields are parted by blanks, tabs, commas, semicolons or bars, and may be quoted. Numbers may
/// have decimal commas. Titles and a header may come first. A line that starts with #, %, ! or //
/// is a comment, and so is the rest of a line from a # after a blank. Rows may differ in length.
class Table
{
public:
  /// Takes bytes in any encoding. Throws InputError, starting with `name`, if there is no row or
  /// if the numbers are ambiguous.
  Table(std::string bytes, std::string name, const TableOptions& options = {});

  [[nodiscard]] const std::string& name() const { return m_name; }

  /// Warns if the marks that were read as decimal could all separate thousands, and of rows of sums
  /// that were left out.
  void warnOfDoubtfulNumbers(Progress& progress) const;

  /// The lines before the data that are not comments, the header among them.
  [[nodiscard]] const std::vector<std::string>& titles() const { return m_titles; }

  /// The names of the columns; none if the file has no header.
  [[nodiscard]] const std::vector<std::string>& header() const { return m_header; }

  /// The column with the first of these names that is found. Letter case and a unit in brackets,
  /// as in "X (m)", do not count.
  [[nodiscard]] std::optional<std::size_t>
  findColumn(std::initializer_list<std::string_view> names) const;

  [[nodiscard]] std::size_t rowCount() const { return m_rows.size(); }

  [[nodiscard]] std::size_t columnCount() const { return std::max(m_header.size(), m_mostFields); }
  [[nodiscard]] std::size_t mostFields() const { return m_mostFields; }
  [[nodiscard]] bool isPartedByBlanks() const;

  /// Whether a line end follows the row. If not, the file may have been cut inside it.
  [[nodiscard]] bool isWhole(std::size_t row) const { return m_rows[row].line <= m_wholeLines; }

  /// The number of fields in a row, not counting empty ones at its end.
  [[nodiscard]] std::size_t fieldCount(std::size_t row) const { return m_rows[row].count; }
  [[nodiscard]] std::size_t lineNumber(std::size_t row) const { return m_rows[row].line; }
  [[nodiscard]] bool followsBlankLine(std::size_t row) const { return m_rows[row].afterBlank; }

  /// A field without its quotes; empty past the end of the row.
  [[nodiscard]] std::string_view field(std::size_t row, std::size_t column) const;

  /// Throws InputError, with the line, unless the field is a finite number.
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;

  template <typename... Args>
  [[noreturn]] void fail(std::size_t row, fmt::format_string<Args...> format, Args&&... args) const
  {
    throw InputError("{}, line {}: {}", m_name, lineNumber(row),
                     fmt::format(format, std::forward<Args>(args)...));
  }

private:
  struct Row
  {
    std::size_t line;
    std::size_t first;
    std::size_t count;
    bool afterBlank;
  };

  using Lines = std::span<const std::string_view>;

  void readRows(Lines lines, std::size_t first);
  [[nodiscard]] bool hasEvenRows() const;
  void keepNamesWithBlanksWhole(Lines lines, std::size_t first, std::size_t minNumbers);
  void dropSummaryRows();
  void readPreamble(Lines lines, bool numberedNotes);
  void checkDecimalMarks();

  std::string m_name;
  std::unique_ptr<const std::string> m_text; ///< The fields point into it, also after a move.
  std::vector<std::string> m_titles;
  std::vector<std::string> m_header;
  std::vector<std::string_view> m_fields;
  std::vector<Row> m_rows;
  std::size_t m_mostFields = 0;
  std::size_t m_wholeLines = 0;
  char m_delimiter = ' ';
  std::vector<std::string> m_doubts;
};

/// Whether the lines before a text's first number have the keywords of a Tecplot file.
bool isTecplot(std::string_view text);

} // namespace kerf
