#include "Readers/Formats/Binary.h"
#include "Readers/Formats/SurfaceParsers.h"
#include "Text/Encoding.h"

namespace kerf
{
namespace
{

constexpr std::size_t stlHeaderBytes = 84;
constexpr std::size_t stlFacetBytes = 50;

std::size_t claimedFacets(std::string_view bytes)
{
  return storedValue<std::uint32_t>(bytes, stlHeaderBytes - 4, std::endian::little);
}

std::size_t checkedFacetCount(std::string_view bytes, const std::string& name, SoupBuilder& soup)
{
  if (bytes.size() < stlHeaderBytes)
  {
    throw InputError("{}: the file ends inside the header of a binary STL. It is cut short.", name);
  }
  const std::size_t claimed = claimedFacets(bytes);
  const std::size_t held = (bytes.size() - stlHeaderBytes) / stlFacetBytes;
  const bool padded =
    claimed < held && bytes.find_last_not_of('\0') < stlHeaderBytes + claimed * stlFacetBytes;
  if (claimed == 0 && !padded && held > 0 && bytes.size() == stlHeaderBytes + held * stlFacetBytes)
  {
    // A program that writes to a stream cannot go back to fill in the count.
    soup.warn(fmt::format("the header counts no triangles. The {} in the file were read.", held));
    return held;
  }
  if (claimed != held && !padded)
  {
    throw InputError("{}: the binary STL header claims {} triangles, but the file holds {}. It "
                     "may be {}.",
                     name, claimed, held, claimed > held ? "cut short" : "damaged");
  }
  return claimed;
}

std::string_view nextStlWord(Scanner& in)
{
  in.seekWord();
  return in.word();
}

/// Whether `word` ends the block called `block`, as "endloop" or "end loop".
bool endsStlBlock(Scanner& in, std::string_view word, std::string_view block)
{
  if (!sameWord(word.substr(0, 3), "end"))
  {
    return false;
  }
  if (word.size() == 3 && sameWord(in.peekWord(), block))
  {
    in.word();
    return true;
  }
  return sameWord(word.substr(3), block);
}

void scanFacet(Scanner& in, SoupBuilder& soup, std::vector<std::int32_t>& corners)
{
  // The normal is not read: exporters leave it out, or write "1.#QNAN" for it.
  std::string_view word = nextStlWord(in);
  for (int skipped = 0; skipped < 6 && !sameWord(word, "vertex"); ++skipped)
  {
    word = nextStlWord(in);
  }
  for (corners.clear(); sameWord(word, "vertex"); word = nextStlWord(in))
  {
    corners.push_back(soup.weldPoint(scanPoint(in)));
  }
  if (corners.size() < 3 || !endsStlBlock(in, word, "loop"))
  {
    in.failExpecting(corners.size() < 3 ? "\"vertex\"" : "\"endloop\"", word);
  }
  if (word = nextStlWord(in); !endsStlBlock(in, word, "facet"))
  {
    in.failExpecting("\"endfacet\"", word);
  }
  soup.addFace(corners);
}

void scanSolid(Scanner& in, SoupBuilder& soup)
{
  soup.usePatch(unquoted(in.restOfLine()));
  std::vector<std::int32_t> corners;
  for (auto word = nextStlWord(in); !endsStlBlock(in, word, "solid"); word = nextStlWord(in))
  {
    if (sameWord(word, "facet"))
    {
      scanFacet(in, soup, corners);
    }
    else if (sameWord(word, "color"))
    {
      in.restOfLine();
    }
    else if (word.empty() && !corners.empty())
    {
      soup.warn("the last solid has no \"endsolid\". The file may be cut short.");
      return;
    }
    else
    {
      in.failExpecting(R"("facet" or "endsolid")", word);
    }
  }
}

} // namespace

bool isBinaryStl(std::string_view bytes)
{
  // Many binary files start with "solid" too, so the size decides first.
  return (bytes.size() >= stlHeaderBytes &&
          bytes.size() == stlHeaderBytes + claimedFacets(bytes) * stlFacetBytes) ||
         !startsLikeText(bytes);
}

void parseBinaryStl(std::string_view bytes, const std::string& name, SoupBuilder& soup)
{
  const std::size_t count = checkedFacetCount(bytes, name, soup);
  for (std::size_t facet = 0; facet < count; ++facet)
  {
    std::size_t at = stlHeaderBytes + facet * stlFacetBytes + 3 * sizeof(float);
    std::array<std::int32_t, 3> corners{};
    for (std::int32_t& corner : corners)
    {
      Vec3 point;
      for (int axis = 0; axis < 3; ++axis, at += sizeof(float))
      {
        point[axis] = storedValue<float>(bytes, at, std::endian::little);
      }
      if (!point.allFinite())
      {
        throw InputError("{}: triangle {} has a coordinate that is NaN or infinite.", name,
                         facet + 1);
      }
      corner = soup.weldPoint(point);
    }
    soup.addFace(corners);
  }
}

void parseAsciiStl(Scanner& in, SoupBuilder& soup)
{
  for (bool started = false; in.nextLine();)
  {
    const std::string_view word = in.word();
    if (sameWord(word, "solid"))
    {
      scanSolid(in, soup);
      started = true;
    }
    else if (started || sameWord(word, "facet")) // A title may come first.
    {
      in.failExpecting("\"solid\"", word);
    }
  }
}

} // namespace kerf
