#include "Readers/Formats/SurfaceParsers.h"

#include <limits>

namespace kerf
{
namespace
{

/// A face may name vertices that come after it, so the highest one is checked at the end.
struct HighestVertex
{
  std::int64_t number = 0;
  std::size_t line = 0;
};

/// Steps over a backslash that joins the next line to this one.
bool continueLine(Scanner& in)
{
  return in.peekWord() == "\\" ? in.nextLine() : !in.atLineEnd();
}

void scanObjFace(Scanner& in, std::int32_t pointCount, HighestVertex& highest,
                 std::vector<std::int32_t>& corners)
{
  for (corners.clear(); continueLine(in);)
  {
    const std::string_view word = in.word();
    const std::int64_t number = parseInteger(word.substr(0, word.find_first_of("/\\"))).value_or(0);
    if (number == 0 || number < -pointCount || number > std::numeric_limits<std::int32_t>::max())
    {
      in.failExpecting("the number of a vertex, counted from 1", word);
    }
    if (number > highest.number)
    {
      highest = {number, in.lineNumber()};
    }
    corners.push_back(static_cast<std::int32_t>(number > 0 ? number - 1 : pointCount + number));
    if (word.ends_with('\\'))
    {
      in.nextLine();
    }
  }
  if (corners.size() < 3)
  {
    in.failExpecting("at least 3 vertices in a face", {});
  }
}

} // namespace

void parseObj(Scanner& in, SoupBuilder& soup)
{
  std::vector<std::int32_t> corners;
  HighestVertex highest;
  std::string_view object;
  bool hasFreeForm = false;
  while (in.nextLine())
  {
    const std::string_view word = in.word();
    if (sameWord(word, "v"))
    {
      soup.addPoint(scanPoint(in));
    }
    else if (sameWord(word, "f") || sameWord(word, "fo"))
    {
      scanObjFace(in, soup.pointCount(), highest, corners);
      soup.addFace(corners);
    }
    else if (sameWord(word, "o") || sameWord(word, "g"))
    {
      const std::string_view name = unquoted(in.restOfLine());
      object = sameWord(word, "o") ? name : object;
      soup.usePatch(name.empty() ? object : name);
    }
    hasFreeForm = hasFreeForm || sameWord(word, "surf");
  }
  if (highest.number > soup.pointCount())
  {
    throw InputError("{}, line {}: a face uses vertex {}, but the file has only {}.", in.name(),
                     highest.line, highest.number, soup.pointCount());
  }
  if (hasFreeForm)
  {
    soup.warn("free-form surfaces were left out. Export them as polygons.");
  }
}

} // namespace kerf
