#include "Readers/Horizon/Horizon.h"

#include "Readers/Formats/Surface.h"
#include "Readers/Horizon/HeightGrid.h"
#include "Readers/Horizon/Scattered.h"
#include "Text/Encoding.h"
#include "Text/Files.h"

namespace kerf
{
namespace
{

bool hasSurfaceExtension(const std::string& name)
{
  constexpr std::array<std::string_view, 6> extensions = {".ts",  ".ml",  ".stl",
                                                          ".obj", ".off", ".ase"};
  return std::ranges::find(extensions, formatExtension(name)) != extensions.end();
}

/// Moves past titles to the first line that starts with a number, "@" or "GOCAD".
std::string_view seekTellingWord(Scanner& in)
{
  while (in.nextLine())
  {
    const std::string_view word = in.peekWord();
    if (isDigit(word.front()) || parseNumber(word) || word.starts_with('@') ||
        sameWord(word, "gocad"))
    {
      return word;
    }
  }
  return {};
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
bool isIrapAscii(Scanner in, const std::string& name)
{
  const std::string extension = formatExtension(name);
  const bool hasTag = in.word() == "-996";
  std::size_t zeros = 0;
  for (int index = 1; index < 19 && in.seekWord(); ++index)
  {
    zeros += parseNumber(in.word()) == 0.0 && index >= 12 ? 1 : 0;
  }
  return hasTag && (zeros == 7 || (extension != ".xyz" && extension != ".csv"));
}

} // namespace

TriangleSoup parseHorizon(std::string bytes, const std::string& name, const HorizonOptions& options,
                          Progress& progress)
{
  if (isIrapBinary(bytes))
  {
    return triangulateGrid(parseIrapBinary(bytes, name), name);
  }
  if (hasSurfaceExtension(name))
  {
    return parseSurface(std::move(bytes), name, progress);
  }
  if (!startsLikeText(bytes))
  {
    throw InputError("{}: this is not an Irap grid or a known raster, or it is damaged.", name);
  }
  std::string text = decodeText(std::move(bytes), name);
  Scanner in(text, name, "#!");
  const std::string_view word = seekTellingWord(in);
  if (sameWord(word, "gocad"))
  {
    return parseSurface(std::move(text), name, progress);
  }
  if (word.starts_with('@') || isIrapAscii(in, name))
  {
    const HeightGrid grid = word.starts_with('@') ? parseZmap(in) : parseIrapAscii(in);
    warnOfShortLastNumber(text, name, progress);
    return triangulateGrid(grid, name);
  }
  return parseScattered(std::move(text), name, options, progress);
}

TriangleSoup readHorizon(const std::string& path, const HorizonOptions& options, Progress& progress)
{
  std::string bytes = readBytes(path);
  const auto raster = isIrapBinary(bytes) ? std::nullopt : readRaster(path, bytes);
  return raster ? triangulateGrid(*raster, path)
                : parseHorizon(std::move(bytes), path, options, progress);
}

} // namespace kerf
