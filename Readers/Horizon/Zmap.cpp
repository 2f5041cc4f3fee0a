#include "Readers/Horizon/HeightGrid.h"

#include <cmath>

namespace kerf
{
namespace
{

struct ZmapFormat
{
  std::size_t width;
  std::optional<double> undefined;
  double impliedScale; ///< For a value without a decimal point, as in Fortran.
};

/// Takes the next line of the header, whose fields stand between commas and may be blank.
std::vector<std::optional<double>> scanZmapFields(Scanner& in, std::size_t count)
{
  in.nextLine();
  std::string_view line = in.restOfLine();
  std::vector<std::optional<double>> fields;
  while (fields.size() < count)
  {
    const std::string_view field = line.substr(0, line.find(','));
    line.remove_prefix(std::min(field.size() + 1, line.size()));
    fields.push_back(parseNumber(trimmed(field)));
  }
  return fields;
}

ZmapFormat scanZmapFormat(Scanner& in)
{
  const auto fields = scanZmapFields(in, 4);
  const double width = fields[0].value_or(0);
  if (!(width >= 1 && width <= 100))
  {
    in.failExpecting("the width of the ZMAP+ fields", {});
  }
  return {static_cast<std::size_t>(width), fields[1] ? fields[1] : fields[2],
          std::pow(10.0, -fields[3].value_or(0))};
}

/// The file runs down each column from the north, so that is the direction of i.
HeightGrid scanZmapLayout(Scanner& in)
{
  std::vector<double> values;
  for (const auto& field : scanZmapFields(in, 6))
  {
    if (!field)
    {
      in.failExpecting("the rows, columns, and least and greatest x and y", {});
    }
    values.push_back(*field);
  }
  HeightGrid grid;
  setGridSize(values[0], values[1], in.name(), grid);
  grid.origin = Vec2(values[2], values[5]);
  grid.stepI = Vec2(0, (values[4] - values[5]) / (values[0] - 1));
  grid.stepJ = Vec2((values[3] - values[2]) / (values[1] - 1), 0);
  return grid;
}

double zmapHeight(const Scanner& in, std::string_view word, const ZmapFormat& format)
{
  const auto value = parseNumber(word);
  if (!value)
  {
    in.failExpecting("the height of a node", word);
  }
  // The header and the data may give the mark to different precision.
  if (format.undefined &&
      std::abs(*value - *format.undefined) <= 1e-7 * std::abs(*format.undefined))
  {
    return NAN;
  }
  return parseInteger(word) ? *value * format.impliedScale : *value;
}

/// Values that fill their fields run into each other. The last of them ends the word.
void addZmapWord(const Scanner& in, std::string_view word, const ZmapFormat& format,
                 HeightGrid& grid)
{
  const bool joined = word.size() > format.width && std::ranges::count(word, '.') > 1;
  while (!word.empty())
  {
    const std::size_t size = joined ? (word.size() - 1) % format.width + 1 : word.size();
    grid.heights.push_back(zmapHeight(in, word.substr(0, size), format));
    word.remove_prefix(size);
  }
}

} // namespace

HeightGrid parseZmap(Scanner& in)
{
  if (lowerCase(in.restOfLine()).find("grid") == std::string::npos)
  {
    in.fail("expected a ZMAP+ header of the type GRID.");
  }
  const ZmapFormat format = scanZmapFormat(in);
  HeightGrid grid = scanZmapLayout(in);
  grid.undefined = format.undefined ? std::optional<double>(NAN) : std::nullopt;
  while (in.nextLine() && !in.peekWord().starts_with('@'))
  {
  }
  while (in.nextLine())
  {
    const bool remark = in.peekWord().starts_with('+') && !parseNumber(in.peekWord());
    while (!remark && !in.atLineEnd())
    {
      addZmapWord(in, in.word(), format, grid);
    }
  }
  if (std::ssize(grid.heights) != grid.sizeI * grid.sizeJ)
  {
    in.fail("the header claims {} by {} nodes, but the file holds {}. It may be cut short.",
            grid.sizeI, grid.sizeJ, grid.heights.size());
  }
  return grid;
}

} // namespace kerf
