#include "Core/Error.h"
#include "Scene/Functions.h"
#include "Scene/Lexer.h"
#include "Scene/Scene.h"
#include "Text/Words.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace kerf
{
namespace
{

constexpr int maxNesting = 256;
constexpr std::size_t maxMaterials = 250;
constexpr std::size_t maxSceneBytes = std::size_t{16} << 20U;

/// Recursive descent. The language's own words may have any letter case; users' names are exact.
class SceneParser
{
public:
  SceneParser(std::string_view text, double time, std::string_view name)
    : m_lexer(text, name)
    , m_time(time)
  {
  }

  Scene parse()
  {
    while (m_lexer.peek().kind != Kind::EndOfText)
    {
      statement();
    }
    for (const auto& [name, solid] : m_materials)
    {
      m_scene.materialNames.emplace_back(name.text);
      m_scene.tapes.push_back(located(
        name, [&, term = solid]
        { return m_graph.compile(m_scene.bounds ? clipped(term, *m_scene.bounds) : term); }));
    }
    if (m_materials.empty() && !m_names.empty())
    {
      m_lexer.expected("a material, such as: material part = sphere(0,0,0, 1)");
    }
    return std::move(m_scene);
  }

private:
  using Kind = SceneToken::Kind;

  /// Runs `build`, and gives any error of it the position of `token`.
  template <typename Build>
  std::invoke_result_t<Build> located(const SceneToken& token, const Build& build)
  {
    try
    {
      return build();
    }
    catch (const InputError& error)
    {
      m_lexer.fail(token, error.what());
    }
  }

  bool accept(char symbol) { return m_lexer.peek().is(symbol) && m_lexer.take().is(symbol); }

  bool acceptWord(std::string_view word)
  {
    return lowerCase(m_lexer.peek().text) == word && m_lexer.take().kind == Kind::Name;
  }

  void statement()
  {
    const SceneToken first = m_lexer.peek();
    if (acceptWord("bounds"))
    {
      bounds(first);
    }
    else if (acceptWord("material"))
    {
      material();
    }
    else if (!first.endsStatement())
    {
      definition("\"material\", \"bounds\" or a name to define");
    }
    if (!m_lexer.peek().endsStatement())
    {
      m_lexer.expected("an operator or the end of the line");
    }
    m_lexer.take();
  }

  void bounds(const SceneToken& keyword)
  {
    if (m_scene.bounds)
    {
      m_lexer.fail(keyword, "expected one \"bounds\" line, found a second");
    }
    Box box;
    for (int index = 0; index < 6; ++index)
    {
      const SceneToken start = m_lexer.peek();
      if (start.endsStatement())
      {
        m_lexer.expected("6 numbers after \"bounds\" (xmin ymin zmin xmax ymax zmax)");
      }
      // A sum needs brackets here, or "1 -1" would be one number.
      const double value = product().sharp.constant().value_or(NAN);
      if (!std::isfinite(value))
      {
        m_lexer.fail(start, "expected a finite number that does not depend on x, y or z");
      }
      if (index >= 3 && value <= box.min()[index - 3])
      {
        m_lexer.fail(start, fmt::format("expected {0}max above {0}min; the order is xmin ymin zmin "
                                        "xmax ymax zmax",
                                        "xyz"[index - 3]));
      }
      (index < 3 ? box.min() : box.max())[index % 3] = value;
      accept(',');
    }
    m_scene.bounds = box;
  }

  void material()
  {
    const SceneToken name = m_lexer.peek();
    if (std::ranges::any_of(m_materials, [&](const auto& m) { return m.first.text == name.text; }))
    {
      m_lexer.expected("a material name that is not yet taken");
    }
    if (m_materials.size() == maxMaterials)
    {
      m_lexer.fail(name, fmt::format("expected at most {} materials", maxMaterials));
    }
    m_materials.emplace_back(name, definition("the material's name", true).sharp);
  }

  /// A name may be defined again, and means the newer value from there on.
  Field definition(std::string_view wanted, bool isMaterial = false)
  {
    const std::string_view text = m_lexer.peek().text;
    const bool reserved = text == "x" || text == "y" || text == "z" || text == "t" || text == "pi";
    if (m_lexer.peek().kind != Kind::Name || (reserved && !isMaterial))
    {
      m_lexer.expected(wanted);
    }
    const SceneToken name = m_lexer.take();
    if (!accept('='))
    {
      m_lexer.expected(fmt::format("\"=\" after {} (a solid is stated as: material name = ...)",
                                   name.description()));
    }
    const Field value = sum();
    if (!reserved)
    {
      m_names[name.text] = value;
    }
    return value;
  }

  Field operation(const SceneToken& token, Op op, const Field& a, const Field& b)
  {
    return located(token, [&] { return combine(op, a, b); });
  }

  Field sum()
  {
    Field value = product();
    while (m_lexer.peek().is('+') || m_lexer.peek().is('-'))
    {
      const SceneToken sign = m_lexer.take();
      value = operation(sign, sign.is('+') ? Op::Add : Op::Subtract, value, product());
    }
    return value;
  }

  Field product()
  {
    Field value = factor();
    while (m_lexer.peek().is('*') || m_lexer.peek().is('/'))
    {
      const SceneToken sign = m_lexer.take();
      value = operation(sign, sign.is('*') ? Op::Multiply : Op::Divide, value, factor());
    }
    return value;
  }

  /// Every cycle of the grammar passes through here. -x^2 is -(x^2), and a^b^c is a^(b^c).
  Field factor()
  {
    const SceneToken first = m_lexer.peek();
    if (++m_nesting > maxNesting)
    {
      m_lexer.fail(first, fmt::format("expected at most {} levels of nesting", maxNesting));
    }
    Field value = accept('-') || accept('+') ? factor() : atom();
    if (first.is('-'))
    {
      value = operation(first, Op::Negate, value, value);
    }
    else if (accept('^'))
    {
      value = operation(first, Op::Power, value, factor());
    }
    --m_nesting;
    return value;
  }

  Field atom()
  {
    const SceneToken token = m_lexer.peek();
    if (accept('('))
    {
      const Field value = sum();
      close(token, "\")\"");
      return value;
    }
    if (token.kind != Kind::Number && token.kind != Kind::Name)
    {
      m_lexer.expected("a number, a name or \"(\"");
    }
    m_lexer.take();
    if (const auto named = m_names.find(token.text);
        named != m_names.end() && !(m_lexer.peek().is('(') && functionNamed(token) != nullptr))
    {
      return named->second;
    }
    if (const Function* function = functionNamed(token))
    {
      return invocation(token, *function);
    }
    const Term term = located(token, [&] { return leaf(token); });
    return {term, term};
  }

  Term leaf(const SceneToken& token)
  {
    if (token.kind == Kind::Number)
    {
      return m_graph.number(token.number);
    }
    const std::string name = lowerCase(token.text);
    if (name == "x" || name == "y" || name == "z")
    {
      return m_graph.position()[name[0] - 'x'];
    }
    if (name != "t" && name != "pi")
    {
      throw InputError("expected {}, found {}",
                       m_lexer.peek().is('(') ? "a function such as sphere, box or union"
                                              : "x, y, z, t, pi or a name defined above",
                       token.description());
    }
    m_scene.usesTime = m_scene.usesTime || name == "t";
    return m_graph.number(name == "t" ? m_time : std::numbers::pi);
  }

  static const Function* functionNamed(const SceneToken& token)
  {
    const auto all = sceneFunctions();
    const auto found = std::ranges::find(all, lowerCase(token.text), &Function::name);
    return found == all.end() ? nullptr : &*found;
  }

  void close(const SceneToken& bracket, std::string_view wanted)
  {
    if (!accept(')'))
    {
      m_lexer.expected(
        fmt::format("{} for the bracket at {}", wanted, m_lexer.positionOf(bracket)));
    }
  }

  Field invocation(const SceneToken& name, const Function& function)
  {
    const SceneToken bracket = m_lexer.peek();
    if (!accept('('))
    {
      m_lexer.expected(fmt::format("\"(\" after {}", name.description()));
    }
    std::vector<Field> arguments;
    do
    {
      arguments.push_back(sum());
    } while (accept(','));
    close(bracket, "\",\" or \")\"");
    const std::size_t wanted = std::ranges::count(function.parameters, ',') + 1;
    if (arguments.size() != wanted && !function.parameters.ends_with("..."))
    {
      m_lexer.fail(name, fmt::format("expected {} argument{} in {}({}), found {}", wanted,
                                     wanted == 1 ? "" : "s", function.name, function.parameters,
                                     arguments.size()));
    }
    return located(name, [&] { return function.build(arguments); });
  }

  SceneLexer m_lexer;
  double m_time;
  Graph m_graph;
  Scene m_scene;
  std::unordered_map<std::string_view, Field> m_names;
  std::vector<std::pair<SceneToken, Term>> m_materials;
  int m_nesting = 0;
};

} // namespace

bool mentionsTime(std::string_view text)
{
  SceneLexer lexer(text, "Scene");
  while (lexer.peek().kind != SceneToken::Kind::EndOfText)
  {
    if (sameWord(lexer.take().text, "t") && !lexer.peek().is('='))
    {
      return true;
    }
  }
  return false;
}

Scene parseScene(std::string_view text, double time, std::string_view name)
{
  if (text.size() > maxSceneBytes)
  {
    throw InputError("The scene's text exceeds the limit of {} MiB.", maxSceneBytes >> 20U);
  }
  return SceneParser(text, time, name).parse();
}

} // namespace kerf
