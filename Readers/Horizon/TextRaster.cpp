// The text rasters of Esri, GRASS and Surfer, and the grids of CPS-3.
#include "Readers/Horizon/HeightGrid.h"

#include <cmath>
#include <map>

namespace kerf
{
namespace
{

/// The lines of "key value" or "key: value" that start a raster.
class RasterHeader
{
public:
  /// Reads up to the first line that starts with a height, and stops on it.
  explicit RasterHeader(Scanner& in)
    : m_in(in)
  {
    const auto isHeight = [&](std::string_view word)
    {
      return parseNumber(word) || isMissingValue(word) || word == text("null") ||
             word == text("nodata_value");
    };
    for (; !isHeight(in.peekWord()); in.nextLine())
    {
      const std::string_view line = in.restOfLine();
      const std::size_t end = std::min(line.find_first_of(" \t:="), line.size());
      const std::size_t start = std::min(line.find_first_not_of(" \t:=", end), line.size());
      const std::string_view value = line.substr(start);
      m_values[lowerCase(line.substr(0, end))] = value.substr(0, value.find_first_of(" \t"));
    }
  }

  [[nodiscard]] bool has(const std::string& key) const { return m_values.contains(key); }

  [[nodiscard]] std::string_view text(const std::string& key) const
  {
    return has(key) ? m_values.at(key) : std::string_view();
  }

  [[nodiscard]] double number(const std::string& key) const
  {
    return checked(key, parseNumber(text(key)));
  }

  /// GRASS may write it as degrees:minutes:seconds and a compass point.
  [[nodiscard]] double coordinate(const std::string& key) const
  {
    std::string_view rest = text(key);
    const char point = rest.empty() ? ' ' : lowerCase(rest.back());
    if (std::string_view("nsew").find(point) == std::string_view::npos)
    {
      return number(key);
    }
    rest.remove_suffix(1);
    double degrees = 0.0;
    for (double unit = point == 's' || point == 'w' ? -1 : 1; !rest.empty(); unit /= 60)
    {
      const std::string_view part = rest.substr(0, rest.find(':'));
      rest.remove_prefix(std::min(part.size() + 1, rest.size()));
      degrees += unit * checked(key, parseNumber(part));
    }
    return degrees;
  }

private:
  [[nodiscard]] double checked(const std::string& key, std::optional<double> value) const
  {
    if (!value || !std::isfinite(*value))
    {
      throw InputError("{}: the header gives no number for {}. The file may be cut short.",
                       m_in.name(), excerpt(key));
    }
    return *value;
  }

  Scanner& m_in;
  std::map<std::string, std::string_view> m_values;
};

/// The nodes run from `first` to `last`, in rows along x.
void spanGrid(const Vec2& first, const Vec2& last, HeightGrid& grid)
{
  grid.origin = first;
  grid.stepI = Vec2((last.x() - first.x()) / static_cast<double>(grid.sizeI - 1), 0);
  grid.stepJ = Vec2(0, (last.y() - first.y()) / static_cast<double>(grid.sizeJ - 1));
}

Vec2 scanPair(Scanner& in, std::string_view what)
{
  in.seekWord();
  const double first = in.number(what);
  in.seekWord();
  return {first, in.number(what)};
}

} // namespace

void scanHeights(Scanner& in, std::string_view undefinedWord, HeightGrid& grid)
{
  while (std::ssize(grid.heights) < grid.sizeI * grid.sizeJ)
  {
    in.seekWord();
    const std::string_view word = in.word();
    const std::optional<double> value = parseNumber(word);
    if (word.empty() || (!value && word != undefinedWord && !isMissingValue(word)))
    {
      in.failExpecting("the height of a node", word);
    }
    grid.heights.push_back(value.value_or(NAN));
  }
  if (in.seekWord())
  {
    in.fail("the file holds more than the header's {} by {} nodes.", grid.sizeI, grid.sizeJ);
  }
}

HeightGrid parseEsriAscii(Scanner& in)
{
  const RasterHeader header(in);
  HeightGrid grid;
  setGridSize(header.number("ncols"), header.number("nrows"), in.name(), grid);
  const auto step = [&](const std::string& key)
  { return header.number(header.has(key) ? key : "cellsize"); };
  const auto firstNode = [&](const std::string& axis)
  {
    const std::string centre = axis + (header.has(axis + "llcentre") ? "llcentre" : "llcenter");
    return header.has(centre) ? header.number(centre)
                              : header.number(axis + "llcorner") + step("d" + axis) / 2;
  };
  grid.stepI = Vec2(step("dx"), 0);
  grid.stepJ = Vec2(0, -step("dy"));
  grid.origin = Vec2(firstNode("x"), firstNode("y")) - (grid.sizeJ - 1) * grid.stepJ;
  const std::string_view mark = header.text(header.has("nodata") ? "nodata" : "nodata_value");
  grid.undefined = parseNumber(mark);
  scanHeights(in, mark, grid);
  return grid;
}

HeightGrid parseGrassAscii(Scanner& in)
{
  const RasterHeader header(in);
  HeightGrid grid;
  setGridSize(header.number("cols"), header.number("rows"), in.name(), grid);
  const Vec2 corner(header.coordinate("west"), header.coordinate("north"));
  const Vec2 opposite(header.coordinate("east"), header.coordinate("south"));
  const Vec2 halfCell = (opposite - corner).cwiseQuotient(2 * Vec2(grid.sizeI, grid.sizeJ));
  spanGrid(corner + halfCell, opposite - halfCell, grid);
  grid.undefined = parseNumber(header.text("null"));
  grid.scale = header.has("multiplier") ? header.number("multiplier") : 1.0;
  scanHeights(in, header.text("null"), grid);
  return grid;
}

HeightGrid parseSurferAscii(Scanner& in)
{
  in.word();
  HeightGrid grid;
  const Vec2 size = scanPair(in, "the numbers of columns and rows");
  setGridSize(size.x(), size.y(), in.name(), grid);
  const Vec2 x = scanPair(in, "the least and greatest x");
  const Vec2 y = scanPair(in, "the least and greatest y");
  scanPair(in, "the least and greatest z");
  spanGrid(Vec2(x[0], y[0]), Vec2(x[1], y[1]), grid);
  grid.undefined = 1.70141e38;
  scanHeights(in, {}, grid);
  return grid;
}

HeightGrid parseCps3(Scanner& in)
{
  HeightGrid grid;
  std::optional<Eigen::Vector4d> limits;
  for (; !in.atLineEnd() && !parseNumber(in.peekWord()); in.nextLine())
  {
    const std::string key = lowerCase(in.word());
    if (key == "fsasci")
    {
      std::array<std::string_view, 5> words;
      std::ranges::generate(words, [&] { return in.word(); });
      grid.undefined = parseNumber(words.back());
    }
    else if (key == "fslimi")
    {
      const Vec2 x = scanPair(in, "the least and greatest x");
      const Vec2 y = scanPair(in, "the least and greatest y");
      limits.emplace(x[0], x[1], y[0], y[1]);
    }
    else if (key == "fsnrow")
    {
      const Vec2 size = scanPair(in, "the numbers of rows and columns");
      setGridSize(size[0], size[1], in.name(), grid);
    }
  }
  if (!limits || grid.sizeI == 0)
  {
    in.fail("the CPS-3 header has no {} line. Export the grid with its limits and size.",
            limits ? "FSNROW" : "FSLIMI");
  }
  // The file runs down each column from the north, so that is the direction of i.
  const Eigen::Vector4d& ends = *limits;
  grid.origin = Vec2(ends[0], ends[3]);
  grid.stepI = Vec2(0, (ends[2] - ends[3]) / static_cast<double>(grid.sizeI - 1));
  grid.stepJ = Vec2((ends[1] - ends[0]) / static_cast<double>(grid.sizeJ - 1), 0);
  scanHeights(in, {}, grid);
  return grid;
}

} // namespace kerf
