#pragma once

#include "Core/Error.h"
#include "Text/Words.h"

#include <cstdint>
#include <string>
#include <string_view>

namespace kerf
{

/// Walks text by lines and by the words between blanks. Its errors name the file and the line.
///
///     const std::string text = decodeText(bytes, name);
///     for (Scanner in(text, name, "#"); in.nextLine();)
///       if (sameWord(in.word(), "v")) x = in.number("a coordinate");
class Scanner
{
public:
  /// `text` comes from decodeText, and must outlive the scanner. A word that starts with one of
  /// `commentMarks` ends its line.
  Scanner(std::string_view text, std::string name, std::string_view commentMarks = {});

  /// Moves to the next line that holds a word. Returns false at the end of the text.
  bool nextLine();

  /// Moves on to a later line if this one has no word left. Returns false at the end of the text.
  bool seekWord() { return !atLineEnd() || nextLine(); }

  [[nodiscard]] bool atLineEnd() const { return m_line.empty(); }

  /// Takes the next word of the line, which is empty at the line's end.
  std::string_view word();
  [[nodiscard]] std::string_view peekWord() const;

  /// Takes all that is left of the line, trimmed, comments included.
  std::string_view restOfLine();

  /// These take the next word of the line, or throw "expected <what>, found ...".
  double number(std::string_view what); ///< It is finite.
  std::int64_t integer(std::string_view what);
  void keyword(std::string_view expected);

  [[nodiscard]] std::size_t lineNumber() const { return m_lineNumber; }
  [[nodiscard]] const std::string& name() const { return m_name; }

  /// The text after the current line.
  [[nodiscard]] std::string_view unread() const { return m_unread; }

  template <typename... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) const
  {
    throw InputError("{}, line {}: {}", m_name, std::max<std::size_t>(m_lineNumber, 1),
                     fmt::format(format, std::forward<Args>(args)...));
  }
  [[noreturn]] void failExpecting(std::string_view what, std::string_view found) const;

private:
  void skipBlanks();

  std::string_view m_unread;
  std::string_view m_line; ///< Starts with a word, or is empty.
  std::string m_name;
  std::string m_commentMarks;
  std::size_t m_lineNumber = 0;
};

} // namespace kerf
