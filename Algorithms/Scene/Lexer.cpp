#include "Scene/Lexer.h"

#include "Core/Error.h"
#include "Text/Words.h"

#include <algorithm>
#include <charconv>

namespace kerf
{
namespace
{

bool isNamePart(char c)
{
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || isDigit(c) ||
         static_cast<unsigned char>(c) >= 0x80;
}

bool startsCharacter(char c)
{
  return (static_cast<unsigned char>(c) & 0xC0U) != 0x80;
}

} // namespace

std::string SceneToken::description() const
{
  if (endsStatement())
  {
    return kind == Kind::EndOfLine ? "the end of the line" : "the end of the text";
  }
  if (static_cast<unsigned char>(text[0]) < ' ')
  {
    return fmt::format("the control character {}", static_cast<int>(text[0]));
  }
  return excerpt(text);
}

SceneLexer::SceneLexer(std::string_view text, std::string_view name)
  : m_text(text)
  , m_name(name)
  , m_rest(text)
{
  m_next = scan();
}

SceneToken SceneLexer::take()
{
  const SceneToken token = m_next;
  m_next = scan();
  return token;
}

std::string SceneLexer::positionOf(const SceneToken& token) const
{
  const std::string_view before = m_text.substr(0, token.text.data() - m_text.data());
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  return fmt::format("line {}, column {}", std::ranges::count(before, '\n') + 1,
                     std::ranges::count_if(line, startsCharacter) + 1);
}

void SceneLexer::fail(const SceneToken& token, std::string_view message) const
{
  throw InputError("{}, {}: {}.", m_name, positionOf(token), message);
}

void SceneLexer::expected(std::string_view what) const
{
  fail(m_next, fmt::format("expected {}, found {}", what, m_next.description()));
}

void SceneLexer::skipBlanks()
{
  const std::string_view blanks = m_openBrackets > 0 ? " \t\r\n" : " \t\r";
  while (true)
  {
    m_rest.remove_prefix(std::min(m_rest.find_first_not_of(blanks), m_rest.size()));
    if (!m_rest.starts_with('#'))
    {
      return;
    }
    m_rest.remove_prefix(std::min(m_rest.find('\n'), m_rest.size()));
  }
}

SceneToken SceneLexer::cut(SceneToken::Kind kind, std::size_t length)
{
  const SceneToken token = {kind, m_rest.substr(0, length)};
  m_rest.remove_prefix(length);
  return token;
}

SceneToken SceneLexer::scanNumber()
{
  double number = 0.0;
  const auto [end, error] = std::from_chars(m_rest.data(), m_rest.data() + m_rest.size(), number);
  SceneToken token = cut(SceneToken::Kind::Number, end - m_rest.data());
  if (error != std::errc())
  {
    fail(token, "expected a number that a double can hold, found " + token.description());
  }
  token.number = number;
  return token;
}

SceneToken SceneLexer::scan()
{
  skipBlanks();
  if (m_rest.empty())
  {
    return cut(SceneToken::Kind::EndOfText, 0);
  }
  const char first = m_rest[0];
  if (isDigit(first) || (first == '.' && m_rest.size() > 1 && isDigit(m_rest[1])))
  {
    return scanNumber();
  }
  if (isNamePart(first))
  {
    return cut(SceneToken::Kind::Name,
               std::ranges::find_if_not(m_rest, isNamePart) - m_rest.begin());
  }
  m_openBrackets += first == '(' ? 1 : first == ')' ? -1 : 0;
  return cut(first == '\n' ? SceneToken::Kind::EndOfLine : SceneToken::Kind::Symbol, 1);
}

} // namespace kerf
