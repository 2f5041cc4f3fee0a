// Geosoft's Grid eXchange File, revision 3.
#include "Readers/Horizon/HeightGrid.h"

#include <cmath>
#include <map>
#include <numbers>

namespace kerf
{
namespace
{

/// For the first four letters of each label, the line after it.
using GxfHeader = std::map<std::string, std::string_view>;

GxfHeader scanGxfHeader(Scanner& in)
{
  GxfHeader header;
  std::string label;
  for (; !sameWord(in.peekWord(), "#grid"); in.nextLine())
  {
    if (in.atLineEnd())
    {
      in.failExpecting("\"#GRID\"", {});
    }
    const std::string_view line = in.restOfLine();
    if (line.starts_with('#'))
    {
      label = lowerCase(line.substr(1, 4));
    }
    else
    {
      header.try_emplace(label, line);
    }
  }
  in.restOfLine();
  return header;
}

/// The number at `place` in a label's line, where blanks or commas part them.
double gxfNumber(const GxfHeader& header, const std::string& label, int place, double fallback,
                 const std::string& name)
{
  const auto found = header.find(lowerCase(label.substr(0, 4)));
  if (found == header.end())
  {
    return fallback;
  }
  std::string line(found->second);
  if (label == "TRANSFORM" || !parseNumber(line))
  {
    std::ranges::replace(line, ',', ' ');
  }
  Scanner in(line, name);
  in.nextLine();
  const std::string_view first = in.word();
  const std::optional<double> value = parseNumber(place == 0 ? first : in.word());
  if (!value || !std::isfinite(*value))
  {
    throw InputError("{}: cannot read {} as #{}.", name, excerpt(found->second), label);
  }
  return *value;
}

/// Values of `width` digits in base 90. A "!" starts an undefined one, and a quote a repetition.
void scanPackedHeights(Scanner& in, int width, HeightGrid& grid)
{
  const auto take = [&](std::string_view& word)
  {
    if (word.empty())
    {
      in.seekWord();
      word = in.word();
    }
    if (std::ssize(word) < width)
    {
      in.failExpecting("a value in base 90", word);
    }
    const std::string_view digits = word.substr(0, width);
    word.remove_prefix(width);
    return digits;
  };
  const auto valueOf = [&](std::string_view digits)
  {
    double value = 0.0;
    for (const char digit : digits)
    {
      value = digit >= '%' && digit <= '~' ? 90 * value + (digit - '%') : NAN;
    }
    if (std::isnan(value) && !digits.starts_with('!'))
    {
      in.failExpecting("a value in base 90", digits);
    }
    return value;
  };
  std::string_view word;
  while (std::ssize(grid.heights) < grid.sizeI * grid.sizeJ)
  {
    const std::string_view digits = take(word);
    const bool repeats = digits.starts_with('"');
    const double count = repeats ? valueOf(take(word)) : 1;
    if (!(count <= static_cast<double>(grid.sizeI - std::ssize(grid.heights) % grid.sizeI)))
    {
      in.fail("a repeated value runs past the end of its row.");
    }
    grid.heights.resize(grid.heights.size() + static_cast<std::size_t>(count),
                        valueOf(repeats ? take(word) : digits));
  }
}

/// Senses 1 to 4 start at the lower left, upper left, upper right and lower right corner. The rows
/// of a positive one run counter-clockwise along the rim from there.
void placeGxf(int sense, const Vec2& spacing, HeightGrid& grid)
{
  const int corner = std::abs(sense);
  const Vec2 inwardX(corner <= 2 ? 1 : -1, 0);
  const Vec2 inwardY(0, corner == 1 || corner == 4 ? 1 : -1);
  const bool rowsAlongX = (corner % 2 == 1) == (sense > 0);
  grid.stepI = spacing[0] * (rowsAlongX ? inwardX : inwardY);
  grid.stepJ = spacing[1] * (rowsAlongX ? inwardY : inwardX);
  const Vec2 diagonal = (grid.sizeI - 1) * grid.stepI + (grid.sizeJ - 1) * grid.stepJ;
  grid.origin = (-diagonal).cwiseMax(0);
}

} // namespace

HeightGrid parseGxf(Scanner& in)
{
  const GxfHeader header = scanGxfHeader(in);
  const auto number = [&](const std::string& label, double fallback, int place = 0)
  { return gxfNumber(header, label, place, fallback, in.name()); };
  HeightGrid grid;
  setGridSize(number("POINTS", 0), number("ROWS", 0), in.name(), grid);
  const double sense = number("SENSE", 1);
  const double width = number("GTYPE", 0);
  if (std::abs(sense) < 1 || std::abs(sense) > 4 || width < 0 || width > 8)
  {
    throw InputError("{}: #SENSE must be 1 to 4 in size, and #GTYPE 0 to 8.", in.name());
  }
  placeGxf(static_cast<int>(sense), Vec2(number("PTSEPARATION", 1), number("RWSEPARATION", 1)),
           grid);
  const Eigen::Rotation2Dd turn(number("ROTATION", 0) * std::numbers::pi / 180);
  grid.origin = Vec2(number("XORIGIN", 0), number("YORIGIN", 0)) + turn * grid.origin;
  grid.stepI = turn * grid.stepI;
  grid.stepJ = turn * grid.stepJ;
  grid.scale = number("TRANSFORM", 1);
  grid.offset = number("TRANSFORM", 0, 1);
  if (width >= 1)
  {
    grid.undefined = NAN;
    scanPackedHeights(in, static_cast<int>(width), grid);
    return grid;
  }
  const std::string_view mark = header.contains("dumm") ? header.at("dumm") : "";
  grid.undefined = parseNumber(mark);
  scanHeights(in, mark, grid);
  return grid;
}

} // namespace kerf
