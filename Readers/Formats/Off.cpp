#include "Readers/Formats/SurfaceParsers.h"

namespace kerf
{
namespace
{

/// Reads the keyword, which is optional, and returns the word with the count of vertices.
std::string_view scanOffKeyword(Scanner& in)
{
  while (in.nextLine())
  {
    const std::string_view word = in.word();
    const std::string lower = lowerCase(word);
    const std::size_t off = lower.find("off");
    if (parseInteger(word))
    {
      return word;
    }
    if (off == std::string::npos || lower.find_first_not_of("stcn4") != off)
    {
      continue; // A title.
    }
    if (lower.find('4') < off || word.starts_with("nOFF") || sameWord(in.peekWord(), "binary"))
    {
      in.fail("only OFF files in text and in three dimensions can be read.");
    }
    if (word.size() > off + 3)
    {
      return word.substr(off + 3); // The ModelNet files have no break here.
    }
    in.seekWord();
    return in.word();
  }
  in.failExpecting("\"OFF\"", {});
}

std::int64_t checkedOffCount(const Scanner& in, std::string_view word, std::string_view items)
{
  const std::int64_t count = parseInteger(word).value_or(-1);
  if (count < 0)
  {
    in.failExpecting(fmt::format("the number of {}", items), word);
  }
  if (static_cast<std::size_t>(count) > in.unread().size())
  {
    in.fail("the header claims {} {}, more than the file can hold. It may be cut short.", count,
            items);
  }
  return count;
}

void scanOffFace(Scanner& in, std::int32_t pointCount, std::vector<std::int32_t>& corners)
{
  corners.clear();
  const std::int64_t size = in.integer("the number of a face's corners");
  if (size < 1)
  {
    in.fail("a face cannot have {} corners.", size);
  }
  while (std::ssize(corners) < size)
  {
    in.seekWord();
    const std::int64_t corner = in.integer("the index of a vertex");
    if (corner < 0 || corner >= pointCount)
    {
      in.fail("a face uses vertex {}, but they run from 0 to {}.", corner, pointCount - 1);
    }
    corners.push_back(static_cast<std::int32_t>(corner));
  }
}

} // namespace

void parseOff(Scanner& in, SoupBuilder& soup)
{
  const std::int64_t points = checkedOffCount(in, scanOffKeyword(in), "vertices");
  const std::int64_t faces = checkedOffCount(in, in.word(), "faces");
  // Colours, normals and texture coordinates end their lines, and are passed over.
  for (std::int64_t point = 0; point < points; ++point)
  {
    in.nextLine();
    soup.addPoint(scanPoint(in));
  }
  std::vector<std::int32_t> corners;
  for (std::int64_t face = 0; face < faces; ++face)
  {
    in.nextLine();
    scanOffFace(in, soup.pointCount(), corners);
    soup.addFace(corners);
  }
  if (in.nextLine())
  {
    soup.warn(fmt::format("the header counts {} faces, so all from line {} on was left out.", faces,
                          in.lineNumber()));
  }
}

} // namespace kerf
