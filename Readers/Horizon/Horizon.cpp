#include "Readers/Horizon/Horizon.h"

#include "Readers/Formats/Surface.h"
#include "Readers/Horizon/HeightGrid.h"
#include "Readers/Horizon/NoData.h"
#include "Readers/Horizon/Scattered.h"
#include "Text/Encoding.h"
#include "Text/Files.h"

namespace kerf
{
namespace
{

bool hasSurfaceExtension(const std::string& name)
{
  return hasExtension(name, {".ts", ".ml", ".stl", ".obj", ".off", ".ase"});
}

/// A grid is cut short in silence only inside its last number.
void warnOfShortLastNumber(std::string_view text, const std::string& name, Progress& progress)
{
  const auto lastWord = [](std::string_view part)
  { return part.substr(part.find_last_of(" \t\n") + 1); };
  const auto decimals = [](std::string_view word)
  { return word.size() - std::min(word.find('.'), word.size()); };
  const std::string_view last = lastWord(text);
  if (!last.empty() &&
      decimals(last) < decimals(lastWord(trimmed(text.substr(0, text.size() - last.size())))))
  {
    progress.warn(fmt::format(
      "{}: the last value, {}, is short and has no line end. The file may be cut short.", name,
      excerpt(last)));
  }
}

/// Four numbers start an Irap grid. A table's first x could be -996 too, but not with more lines
/// of four and then a line of zeros.
bool isIrapAscii(Scanner in)
{
  const std::string extension = formatExtension(in.name());
  const bool hasTag = in.word() == "-996";
  std::size_t zeros = 0;
  for (int index = 1; index < 19 && in.seekWord(); ++index)
  {
    zeros += parseNumber(in.word()) == 0.0 && index >= 12 ? 1 : 0;
  }
  return hasTag && (zeros == 7 || (extension != ".xyz" && extension != ".csv"));
}

using GridParser = HeightGrid (*)(Scanner&);

/// The parser for a grid whose header starts with the line at hand; null if none does.
GridParser parserForLine(Scanner in)
{
  const std::string word = lowerCase(in.peekWord());
  if (word == "-996")
  {
    return isIrapAscii(in) ? parseIrapAscii : nullptr;
  }
  std::string line = lowerCase(in.restOfLine());
  std::erase_if(line, isBlank);
  const auto isKey = [&](std::initializer_list<std::string_view> keys)
  {
    return std::ranges::any_of(keys,
                               [&](std::string_view key)
                               {
                                 return line.starts_with(key) &&
                                        line.find_first_of("0123456789-+.=", key.size()) ==
                                          key.size();
                               });
  };
  return word.starts_with('@') && line.find(",grid") != std::string::npos  ? parseZmap
         : isKey({"ncols", "nrows", "xllcorner", "xllcenter", "cellsize"}) ? parseEsriAscii
         : isKey({"north:", "proj:"})                                      ? parseGrassAscii
         : word == "dsaa"                                                  ? parseSurferAscii
         : word == "fsasci"                                                ? parseCps3
                                                                           : nullptr;
}

/// GXF's labels look like comments, and any text may come before them.
bool isGxf(std::string_view text)
{
  bool hasSize = false;
  for (Scanner in(text, {}); in.nextLine();)
  {
    hasSize = hasSize || sameWord(in.peekWord(), "#points");
    if (sameWord(in.peekWord(), "#grid"))
    {
      return hasSize;
    }
  }
  return false;
}

/// What a text is, and where its header starts. It is a table if it is nothing else.
struct TextKind
{
  Scanner in;
  GridParser parser = nullptr;
  bool isGocad = false;
};

/// Looks at the lines up to the first that starts with a number.
TextKind kindOfText(std::string_view text, const std::string& name)
{
  const bool gxf = isGxf(text);
  TextKind kind = {Scanner(text, name, gxf ? "" : "#!")};
  while (kind.in.nextLine())
  {
    const std::string_view word = kind.in.peekWord();
    kind.parser = gxf ? parseGxf : parserForLine(kind.in);
    kind.isGocad = sameWord(word, "gocad");
    if (kind.parser != nullptr || kind.isGocad || isDigit(word.front()) || parseNumber(word))
    {
      break;
    }
  }
  return kind;
}

Horizon horizonOfGrid(HeightGrid grid, const std::string& name, const HorizonOptions& options,
                      Progress& progress)
{
  markUndefined(grid.heights, grid.undefined, options.noData, name, progress);
  return {triangulateGrid(grid, name)};
}

/// Whether a text starts with a count, as molecules and Plot3D grids do, or is Tecplot's.
bool isOtherProgramsTable(std::string_view text)
{
  Scanner in(text, {}, "#");
  return isTecplot(text) || (in.nextLine() && parseInteger(in.word()) && in.atLineEnd());
}

} // namespace

Horizon parseHorizon(std::string bytes, const std::string& name, const HorizonOptions& options,
                     Progress& progress)
{
  if (isIrapBinary(bytes))
  {
    return horizonOfGrid(parseIrapBinary(bytes, name), name, options, progress);
  }
  if (hasSurfaceExtension(name))
  {
    return {parseSurface(std::move(bytes), name, progress)};
  }
  if (!startsLikeText(bytes))
  {
    throw InputError("{}: this is not an Irap grid or a known raster, or it is damaged.", name);
  }
  std::string text = decodeText(std::move(bytes), name);
  TextKind kind = kindOfText(text, name);
  if (kind.isGocad)
  {
    return {parseSurface(std::move(text), name, progress)};
  }
  if (kind.parser != nullptr)
  {
    HeightGrid grid = kind.parser(kind.in);
    warnOfShortLastNumber(text, name, progress);
    return horizonOfGrid(std::move(grid), name, options, progress);
  }
  return parseScattered(std::move(text), name, options, progress);
}

Horizon readHorizon(const std::string& path, const HorizonOptions& options, Progress& progress)
{
  std::string bytes = readBytes(path);
  if (isIrapBinary(bytes) || hasSurfaceExtension(path))
  {
    return parseHorizon(std::move(bytes), path, options, progress);
  }
  std::optional<HeightGrid> raster = readRaster(path, bytes, RasterKinds::SelfDescribing, progress);
  if (!raster && !startsLikeText(bytes))
  {
    raster = readRaster(path, bytes, RasterKinds::Raw, progress);
  }
  try
  {
    if (!raster)
    {
      return parseHorizon(bytes, path, options, progress);
    }
  }
  catch (const InputError&)
  {
    // Raw numbers can start like text.
    raster = readRaster(path, bytes, RasterKinds::RawOfExactSize, progress);
    if (!raster)
    {
      throw;
    }
  }
  return horizonOfGrid(std::move(*raster), path, options, progress);
}

bool holdsHorizon(const std::string& path)
{
  constexpr std::size_t startBytes = 1 << 20;
  Progress progress;
  try
  {
    const std::string start = readStoredStart(path, startBytes);
    if (!startsLikeText(start) || start.find('\n') == std::string::npos)
    {
      return !readHorizon(path, {}, progress).triangles.empty();
    }
    std::string text = decodeText(start, path);
    text.resize(start.size() < startBytes ? text.size() : text.rfind('\n') + 1);
    if (const TextKind kind = kindOfText(text, path); kind.parser != nullptr || kind.isGocad)
    {
      return true;
    }
    return !isOtherProgramsTable(text) &&
           (start.size() < startBytes ? !readHorizon(path, {}, progress).triangles.empty()
                                      : isTableOfPoints(std::move(text), path));
  }
  catch (const std::exception&)
  {
    return false;
  }
}

} // namespace kerf
