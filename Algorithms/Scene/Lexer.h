#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace kerf
{

struct SceneToken
{
  enum class Kind
  {
    Number,
    Name,
    Symbol,
    EndOfLine,
    EndOfText
  };
  Kind kind = Kind::EndOfText;
  std::string_view text; ///< A part of the scene's text, which also gives the position.
  double number = 0.0;

  [[nodiscard]] bool is(char symbol) const { return kind == Kind::Symbol && text[0] == symbol; }
  [[nodiscard]] bool endsStatement() const { return kind >= Kind::EndOfLine; }
  [[nodiscard]] std::string description() const;
};

/// Cuts a scene's text into tokens. A line does not end while a bracket is open.
class SceneLexer
{
public:
  SceneLexer(std::string_view text, std::string_view name);

  [[nodiscard]] const SceneToken& peek() const { return m_next; }
  SceneToken take();

  /// "line 3, column 7"
  [[nodiscard]] std::string positionOf(const SceneToken& token) const;

  /// Throws InputError with the token's position.
  [[noreturn]] void fail(const SceneToken& token, std::string_view message) const;
  [[noreturn]] void expected(std::string_view what) const;

private:
  void skipBlanks();
  SceneToken scan();
  SceneToken scanNumber();
  SceneToken cut(SceneToken::Kind kind, std::size_t length);

  std::string_view m_text;
  std::string_view m_name;
  std::string_view m_rest;
  int m_openBrackets = 0;
  SceneToken m_next;
};

} // namespace kerf
