#include "Readers/Formats/SurfaceParsers.h"

#include <optional>

namespace kerf
{
namespace
{

/// Moves to the next line of a block whose "{" has been read. Returns false on its "}".
bool nextLineInBlock(Scanner& in)
{
  if (!in.nextLine())
  {
    in.failExpecting("\"}\"", {});
  }
  return in.peekWord() != "}";
}

/// How many more blocks the rest of the line opens than it closes.
std::int64_t blocksOpened(Scanner& in)
{
  std::int64_t opened = 0;
  bool inQuotes = false;
  for (const char c : in.restOfLine())
  {
    inQuotes = inQuotes != (c == '"');
    opened += inQuotes ? 0 : (c == '{') - (c == '}');
  }
  return opened;
}

void skipAseEntry(Scanner& in)
{
  for (std::int64_t depth = blocksOpened(in); depth > 0; depth += blocksOpened(in))
  {
    nextLineInBlock(in);
  }
}

/// In lower case, or empty if the line does not start with one.
std::string scanAseKeyword(Scanner& in)
{
  return in.peekWord().starts_with('*') ? lowerCase(in.word()) : std::string();
}

void openAseBlock(Scanner& in)
{
  in.seekWord();
  in.keyword("{");
}

/// Takes "A: 12" or "A:12".
std::int64_t scanLabelledIndex(Scanner& in, std::string_view label)
{
  const std::string_view word = in.word();
  const auto index = sameWord(word.substr(0, 2), label)
                       ? parseInteger(word.size() > 2 ? word.substr(2) : in.word())
                       : std::nullopt;
  if (!index)
  {
    in.failExpecting(fmt::format("\"{}\" and the index of a vertex", label), word);
  }
  return *index;
}

/// Calls `scanItem(index)` after each `keyword` in a list, and returns their count.
template <typename ScanItem>
std::int64_t scanAseList(Scanner& in, std::string_view keyword, const ScanItem& scanItem)
{
  std::int64_t count = 0;
  for (openAseBlock(in); nextLineInBlock(in);)
  {
    if (sameWord(in.word(), keyword))
    {
      scanItem(count++);
    }
  }
  return count;
}

void scanAseFace(Scanner& in, std::int32_t firstPoint, SoupBuilder& soup)
{
  in.word();
  std::array<std::int32_t, 3> corners{};
  for (int k = 0; k < 3; ++k)
  {
    const std::int64_t index = scanLabelledIndex(in, std::array{"A:", "B:", "C:"}[k]);
    if (index < 0 || index >= soup.pointCount() - firstPoint)
    {
      in.fail("a face uses vertex {}, but its mesh has {}.", index, soup.pointCount() - firstPoint);
    }
    corners[k] = firstPoint + static_cast<std::int32_t>(index);
  }
  soup.addFace(corners);
}

/// The vertices are in world space already: *NODE_TM only says where the object's pivot is.
void scanAseMesh(Scanner& in, SoupBuilder& soup)
{
  const std::int32_t firstPoint = soup.pointCount();
  const auto scanVertex = [&](std::int64_t index)
  {
    if (in.integer("the index of a vertex") != index)
    {
      in.fail("expected vertex {} next.", index);
    }
    soup.addPoint(scanPoint(in));
  };
  std::optional<std::int64_t> claimedFaceCount;
  std::int64_t faces = 0;
  for (openAseBlock(in); nextLineInBlock(in);)
  {
    const std::string keyword = scanAseKeyword(in);
    if (keyword == "*mesh_numfaces")
    {
      claimedFaceCount = in.integer("the number of faces");
    }
    else if (keyword == "*mesh_vertex_list")
    {
      scanAseList(in, "*mesh_vertex", scanVertex);
    }
    else if (keyword == "*mesh_face_list")
    {
      faces += scanAseList(in, "*mesh_face", [&](auto) { scanAseFace(in, firstPoint, soup); });
    }
    else
    {
      skipAseEntry(in);
    }
  }
  if (claimedFaceCount.value_or(faces) != faces)
  {
    in.fail("*MESH_NUMFACES is {}, but the mesh lists {}.", claimedFaceCount.value_or(0), faces);
  }
}

void scanAseObject(Scanner& in, SoupBuilder& soup)
{
  soup.usePatch({});
  for (openAseBlock(in); nextLineInBlock(in);)
  {
    const std::string keyword = scanAseKeyword(in);
    if (keyword == "*node_name")
    {
      soup.usePatch(unquoted(in.restOfLine()));
    }
    else if (keyword == "*mesh")
    {
      scanAseMesh(in, soup);
    }
    else
    {
      skipAseEntry(in); // *MESH_ANIMATION among them, which repeats the mesh for each frame.
    }
  }
}

} // namespace

void parseAse(Scanner& in, SoupBuilder& soup)
{
  std::int64_t depth = 0; // Objects may lie in groups.
  while (in.nextLine())
  {
    const std::string keyword = scanAseKeyword(in);
    if (keyword == "*geomobject")
    {
      scanAseObject(in, soup);
    }
    else if (!keyword.empty() && in.atLineEnd() && in.unread().empty())
    {
      in.failExpecting("a value after the keyword", {});
    }
    else
    {
      depth += blocksOpened(in);
    }
  }
  if (depth > 0)
  {
    in.failExpecting("\"}\"", {});
  }
}

} // namespace kerf
