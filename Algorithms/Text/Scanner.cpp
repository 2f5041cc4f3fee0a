#include "Text/Scanner.h"

#include <cmath>
#include <utility>

namespace kerf
{

Scanner::Scanner(std::string_view text, std::string name, std::string_view commentMarks)
  : m_unread(text)
  , m_name(std::move(name))
  , m_commentMarks(commentMarks)
{
}

void Scanner::skipBlanks()
{
  while (!m_line.empty() && isBlank(m_line.front()))
  {
    m_line.remove_prefix(1);
  }
  if (!m_line.empty() && std::ranges::count(m_commentMarks, m_line.front()) > 0)
  {
    m_line = {};
  }
}

bool Scanner::nextLine()
{
  m_line = {};
  while (m_line.empty() && !m_unread.empty())
  {
    m_line = m_unread.substr(0, m_unread.find('\n'));
    m_unread.remove_prefix(std::min(m_line.size() + 1, m_unread.size()));
    ++m_lineNumber;
    skipBlanks();
  }
  return !m_line.empty();
}

std::string_view Scanner::peekWord() const
{
  return {m_line.begin(), std::ranges::find_if(m_line, [](char c) { return isBlank(c); })};
}

std::string_view Scanner::word()
{
  const std::string_view taken = peekWord();
  m_line.remove_prefix(taken.size());
  skipBlanks();
  return taken;
}

std::string_view Scanner::restOfLine()
{
  return trimmed(std::exchange(m_line, {}));
}

double Scanner::number(std::string_view what)
{
  const std::string_view taken = word();
  const auto value = parseNumber(taken);
  if (!value || !std::isfinite(*value))
  {
    failExpecting(what, taken);
  }
  return *value;
}

std::int64_t Scanner::integer(std::string_view what)
{
  const std::string_view taken = word();
  const auto value = parseInteger(taken);
  if (!value)
  {
    failExpecting(what, taken);
  }
  return *value;
}

void Scanner::keyword(std::string_view expected)
{
  if (const std::string_view taken = word(); !sameWord(taken, expected))
  {
    failExpecting(excerpt(expected), taken);
  }
}

void Scanner::failExpecting(std::string_view what, std::string_view found) const
{
  const bool atEnd = atLineEnd() && trimmed(m_unread).empty();
  const std::string nothing = atEnd ? "the end of the file" : "the end of the line";
  fail("expected {}, found {}.{}", what, found.empty() ? nothing : excerpt(found),
       atEnd ? " The file may be cut short." : "");
}

} // namespace kerf
