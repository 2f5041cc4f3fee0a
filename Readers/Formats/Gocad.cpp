#include "Readers/Formats/SurfaceParsers.h"

namespace kerf
{
namespace
{

/// Moves to the next line of an object. Returns false on its END.
bool nextLineInObject(Scanner& in)
{
  if (!in.nextLine() || sameWord(in.peekWord(), "gocad"))
  {
    in.failExpecting("\"END\"", in.word());
  }
  return !sameWord(in.peekWord(), "end");
}

/// Takes the patch's name from an attribute such as "name:Top", if it is one.
void useGocadName(std::string_view attribute, SoupBuilder& soup)
{
  const std::size_t colon = attribute.find(':');
  if (colon != std::string_view::npos && sameWord(trimmed(attribute.substr(0, colon)), "name"))
  {
    soup.usePatch(unquoted(attribute.substr(colon + 1)));
  }
}

/// Reads from the rest of this line to "}", and looks for the name if this is the header.
void scanGocadBlock(Scanner& in, std::string_view line, bool isHeader, SoupBuilder& soup)
{
  for (line.remove_prefix(line.find('{') + 1);; line = in.restOfLine())
  {
    if (isHeader)
    {
      useGocadName(line.substr(0, line.find('}')), soup);
    }
    if (line.find('}') != std::string_view::npos)
    {
      return;
    }
    if (!in.nextLine())
    {
      in.failExpecting("\"}\"", {});
    }
  }
}

/// What the first surface of a file says of its coordinates, in lower case.
struct GocadSystem
{
  std::string zPositive;
  std::string units;
};

/// The factor that gives a surface's z the direction of the first surface's.
double signOfZ(Scanner& in, GocadSystem& first, SoupBuilder& soup)
{
  const std::string own = lowerCase(unquoted(in.word()));
  first.zPositive = first.zPositive.empty() ? own : first.zPositive;
  if ((own == "depth") == (first.zPositive == "depth"))
  {
    return 1;
  }
  soup.warn(fmt::format("the surface at line {} has z as {}, and an earlier one as {}. Its z is "
                        "negated to match.",
                        in.lineNumber(), own, first.zPositive));
  return -1;
}

void compareUnits(Scanner& in, GocadSystem& first, SoupBuilder& soup)
{
  std::string own;
  while (!in.atLineEnd())
  {
    own.append(own.empty() ? 0 : 1, ' ').append(lowerCase(unquoted(in.word())));
  }
  first.units = first.units.empty() ? own : first.units;
  if (own != first.units)
  {
    soup.warn(fmt::format("the surface at line {} has the units {}, and an earlier one {}. The "
                          "numbers stay as they are.",
                          in.lineNumber(), excerpt(own), excerpt(first.units)));
  }
}

void scanTSurf(Scanner& in, GocadSystem& first, SoupBuilder& soup)
{
  Vec3 signs = Vec3::Ones();
  std::unordered_map<std::int64_t, std::int32_t> pointOfVertex;
  const auto knownPoint = [&]
  {
    const std::int64_t vertex = in.integer("the number of a vertex");
    const auto found = pointOfVertex.find(vertex);
    if (found == pointOfVertex.end())
    {
      in.fail("vertex {} has not been defined.", vertex);
    }
    return found->second;
  };
  for (soup.usePatch({}); nextLineInObject(in);)
  {
    const std::string keyword = lowerCase(in.word());
    const bool isAlias = keyword == "atom" || keyword == "patom";
    if (isAlias || keyword == "vrtx" || keyword == "pvrtx")
    {
      const std::int64_t vertex = in.integer("the number of a vertex");
      pointOfVertex[vertex] =
        isAlias ? knownPoint() : soup.addPoint(signs.cwiseProduct(scanPoint(in)));
    }
    else if (keyword == "trgl")
    {
      soup.addFace(std::array{knownPoint(), knownPoint(), knownPoint()});
    }
    else if (keyword == "zpositive")
    {
      signs.z() = signOfZ(in, first, soup);
    }
    else if (keyword == "axis_unit")
    {
      compareUnits(in, first, soup);
    }
    else if (keyword == "hdr")
    {
      useGocadName(in.restOfLine(), soup);
    }
    else if (const auto rest = in.restOfLine();
             keyword.starts_with("header") || rest.ends_with('{'))
    {
      scanGocadBlock(in, rest, keyword.starts_with("header"), soup);
    }
  }
}

/// Passes over any other object, and returns how many surfaces it says will follow.
std::size_t skipGocadObject(Scanner& in)
{
  std::size_t surfaces = 0;
  while (nextLineInObject(in))
  {
    surfaces += sameWord(in.word(), "tsurf") ? 1 : 0;
  }
  return surfaces;
}

} // namespace

void parseGocad(Scanner& in, SoupBuilder& soup)
{
  std::size_t announced = 0;
  std::size_t found = 0;
  GocadSystem system;
  while (in.nextLine())
  {
    const std::string_view word = in.word();
    if (!sameWord(word, "gocad"))
    {
      if (found > 0 && in.unread().empty() && std::string_view("GOCAD").starts_with(word))
      {
        in.failExpecting("\"GOCAD\"", word);
      }
    }
    else if (const std::string type = lowerCase(in.word()); type == "tsurf")
    {
      scanTSurf(in, system, soup);
      ++found;
    }
    else if (!type.ends_with("group")) // Its members follow as objects of their own.
    {
      announced += skipGocadObject(in);
    }
  }
  if (found < announced)
  {
    in.fail("the model lists {} surfaces, but the file holds {}. It may be cut short.", announced,
            found);
  }
}

} // namespace kerf
