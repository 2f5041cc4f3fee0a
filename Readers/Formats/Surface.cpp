#include "Readers/Formats/Surface.h"

#include "Readers/Formats/SurfaceParsers.h"
#include "Text/Encoding.h"
#include "Text/Files.h"

namespace kerf
{
namespace
{

using TextParser = void (*)(Scanner&, SoupBuilder&);

TextParser parserForExtension(const std::string& extension)
{
  constexpr std::array<std::pair<std::string_view, TextParser>, 6> parsers = {
    {{".stl", parseAsciiStl},
     {".obj", parseObj},
     {".off", parseOff},
     {".ase", parseAse},
     {".ts", parseGocad},
     {".ml", parseGocad}}};
  for (const auto& [known, parser] : parsers)
  {
    if (extension == known)
    {
      return parser;
    }
  }
  return nullptr;
}

TextParser parserForContent(Scanner in)
{
  while (in.nextLine() && in.lineNumber() < 1000)
  {
    const std::string word = lowerCase(in.word());
    const TextParser parser = word == "solid"         ? parseAsciiStl
                              : word == "v"           ? parseObj
                              : word.ends_with("off") ? parseOff
                              : word == "*geomobject" || word == "*3dsmax_asciiexport" ? parseAse
                              : word == "gocad"                                        ? parseGocad
                                                                                       : nullptr;
    if (parser != nullptr)
    {
      return parser;
    }
  }
  throw InputError("{}: this is not an STL, OBJ, OFF, ASE or GOCAD file.", in.name());
}

bool lastTriangleHasOpenEdge(const TriangleSoup& soup)
{
  const auto& last = soup.triangles.back();
  for (int k = 0; k < 3; ++k)
  {
    const auto hasEdge = [&](const auto& triangle)
    {
      return std::ranges::count(triangle, last[k]) &&
             std::ranges::count(triangle, last[(k + 1) % 3]);
    };
    if (std::none_of(soup.triangles.rbegin() + 1, soup.triangles.rend(), hasEdge))
    {
      return true;
    }
  }
  return false;
}

void warnOfGuessedNames(const TriangleSoup& soup, const std::string& name, Progress& progress)
{
  for (const std::string& patch : soup.patchNames)
  {
    if (patch != baseName(name) &&
        std::ranges::any_of(patch, [](char c) { return (c & 0x80) != 0; }))
    {
      progress.warn(fmt::format("{}: names such as {} were read as Windows-1252. If they are "
                                "misspelt, save the file as UTF-8.",
                                name, excerpt(patch)));
      return;
    }
  }
}

TriangleSoup parseTextSurface(std::string bytes, const std::string& name, TextParser parser,
                              Progress& progress)
{
  const bool legacy = hasLegacyEncoding(bytes);
  const std::string text = decodeText(std::move(bytes), name);
  Scanner in(text, name, "#");
  parser = parser != nullptr ? parser : parserForContent(in);
  SoupBuilder builder(name, progress);
  parser(in, builder);
  TriangleSoup soup = builder.finish();
  if (legacy)
  {
    warnOfGuessedNames(soup, name, progress);
  }
  // These formats have no closing keyword, and an index that lost a digit is still an index.
  if ((parser == parseObj || parser == parseOff) && !text.ends_with('\n') &&
      lastTriangleHasOpenEdge(soup))
  {
    progress.warn(fmt::format("{}: the last line has no line end, and the surface is open at its "
                              "last face. The file may be cut short.",
                              name));
  }
  return soup;
}

} // namespace

TriangleSoup parseSurface(std::string bytes, const std::string& name, Progress& progress)
{
  const TextParser parser = parserForExtension(formatExtension(name));
  if ((parser == nullptr || parser == parseAsciiStl) && isBinaryStl(bytes))
  {
    SoupBuilder builder(name, progress);
    parseBinaryStl(bytes, name, builder);
    return builder.finish();
  }
  return parseTextSurface(std::move(bytes), name, parser, progress);
}

TriangleSoup readSurface(const std::string& path, Progress& progress)
{
  return parseSurface(readBytes(path), path, progress);
}

TriangleSoup readSurface(const std::string& path)
{
  Progress progress;
  return readSurface(path, progress);
}

} // namespace kerf
