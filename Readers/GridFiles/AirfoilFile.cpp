#include "Readers/GridFiles/AirfoilFile.h"

#include "BlockGrid/Plane.h"
#include "Text/Columns.h"
#include "Text/Encoding.h"
#include "Text/Files.h"
#include "Text/Scanner.h"

#include <cmath>

namespace kerf
{
namespace
{

/// Whether the first row holds Lednicer's two counts: whole numbers that are no point of the rest.
bool startsWithCounts(const std::vector<Vec2>& rows)
{
  Eigen::AlignedBox2d box;
  std::for_each(rows.begin() + 1, rows.end(), [&](const Vec2& point) { box.extend(point); });
  const Vec2& first = rows.front();
  return first.minCoeff() >= 2 && first == first.array().round().matrix() &&
         (box.exteriorDistance(first) > 0.05 * box.sizes().x() ||
          first.sum() == double(rows.size() - 1));
}

/// The rows as one way round. Two runs from the same end show by the leap back between them.
std::vector<Vec2> joinRuns(std::vector<Vec2> rows, double chord)
{
  const auto isNear = [&](const Vec2& a, const Vec2& b)
  { return std::abs(a.x() - b.x()) < 0.05 * chord; };
  const auto leaps = [&](const Vec2& end, const Vec2& start)
  { return isNear(start, rows.front()) && std::abs(end.x() - start.x()) > 0.9 * chord; };
  const auto leap = std::adjacent_find(rows.begin(), rows.end(), leaps);
  if (leap != rows.end() && !isNear(rows.back(), rows.front()))
  {
    std::reverse(rows.begin(), leap + 1);
  }
  return rows;
}

std::optional<double> ordinateIn(std::string_view field)
{
  const auto value = parseNumber(field);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

/// Old NACA tables put the ordinates of the tail in brackets.
std::string withoutBracketsAroundNumbers(std::string text)
{
  for (Scanner in(text, {}); in.nextLine();)
  {
    const bool followsNumber = parseNumber(in.word()).has_value();
    if (const std::string_view y = in.word(); followsNumber && y.starts_with('(') &&
                                              y.ends_with(')') &&
                                              parseNumber(y.substr(1, y.size() - 2)))
    {
      text[y.data() - text.data()] = text[&y.back() - text.data()] = ' ';
    }
  }
  return text;
}

/// Takes the points from the rows of a table, which may hold notes too.
class AirfoilRows
{
public:
  AirfoilRows(const Table& table, Progress& progress)
    : m_table(table)
    , m_progress(progress)
  {
    const std::vector<std::string>& header = table.header();
    if (header.size() == 2 && meaningOfColumn(header[0]).role == ColumnRole::Y &&
        meaningOfColumn(header[1]).role == ColumnRole::X)
    {
      std::swap(m_x, m_y);
    }
  }

  std::vector<Vec2> read()
  {
    for (std::size_t row = 0; row < m_table.rowCount(); ++row)
    {
      if (const std::optional<Vec2> point = pointIn(row))
      {
        add(*point, row);
      }
      else if (isComplete())
      {
        warnOfPointsAfter(row);
        break;
      }
      else if (!isSubtitleOrGap(row) && !isMsesDomain(row))
      {
        m_table.fail(row, "expected the x and y of a point, found {} values, the first {}.",
                     m_table.fieldCount(row), excerpt(m_table.field(row, 0)));
      }
    }
    if (m_points.size() > 1 && startsWithCounts(m_points))
    {
      m_points.erase(m_points.begin());
    }
    return std::move(m_points);
  }

  [[nodiscard]] std::size_t lastRow() const { return m_lastRow; }

private:
  /// A z of 0 or a remark may follow.
  [[nodiscard]] std::optional<Vec2> pointIn(std::size_t row) const
  {
    const auto x = ordinateIn(m_table.field(row, m_x));
    const auto y = ordinateIn(m_table.field(row, m_y));
    const bool endsWell =
      parseNumber(m_table.field(row, 2)).value_or(0) == 0 && !parseNumber(m_table.field(row, 3));
    const bool endsElement = x == 999 && y == 999; // MSES
    return x && y && endsWell && !endsElement ? std::optional(Vec2(*x, *y)) : std::nullopt;
  }

  void add(const Vec2& point, std::size_t row)
  {
    m_points.push_back(point);
    m_lastRow = row;
  }

  /// Whether the points so far cross the chord twice, either way round or from the same end.
  [[nodiscard]] bool isComplete() const
  {
    if (m_points.size() < 4)
    {
      return false;
    }
    const auto points = std::span(m_points).subspan(startsWithCounts(m_points) ? 1 : 0);
    const auto [nose, tail] = std::ranges::minmax(points, {}, [](const Vec2& p) { return p.x(); });
    const double chord = tail.x() - nose.x();
    double way = 0.0;
    for (std::size_t k = 1; k < points.size(); ++k)
    {
      way += std::abs(points[k].x() - points[k - 1].x());
    }
    const double fromEnd = std::min(points.back().x() - nose.x(), tail.x() - points.back().x());
    return way > 1.9 * chord && fromEnd < 0.05 * chord;
  }

  /// Such as "lower surface", or "0.0 ......" for an ordinate that a table leaves out.
  [[nodiscard]] bool isSubtitleOrGap(std::size_t row) const
  {
    const auto hasDigit = [&](std::size_t column)
    { return std::ranges::any_of(m_table.field(row, column), isDigit); };
    const std::string_view second = m_table.field(row, 1);
    return (!hasDigit(0) && !parseNumber(second)) ||
           (second.size() > 1 && second.find_first_not_of(".-") == std::string_view::npos);
  }

  [[nodiscard]] bool isMsesDomain(std::size_t row) const
  {
    return row == 0 && m_table.fieldCount(0) >= 4 && m_table.rowCount() > 1 && pointIn(1);
  }

  /// A row that only looks like a note may be a damaged point, or start a flap.
  void warnOfPointsAfter(std::size_t note) const
  {
    std::size_t points = 0;
    for (std::size_t row = note; row < m_table.rowCount(); ++row)
    {
      points += pointIn(row) ? 1 : 0;
    }
    const Vec2 gap = m_points.back() - m_points.front();
    const bool mayBePoint = parseNumber(m_table.field(note, 0)) && m_table.fieldCount(note) <= 2 &&
                            !m_table.followsBlankLine(note) && gap.x() != 0;
    if (points > 0 || mayBePoint)
    {
      m_progress.warn(fmt::format(
        "{}, line {}: the outline ends before this line. The numbers from here on are left out.",
        m_table.name(), m_table.lineNumber(note)));
    }
  }

  const Table& m_table;
  Progress& m_progress;
  std::size_t m_x = 0;
  std::size_t m_y = 1;
  std::vector<Vec2> m_points;
  std::size_t m_lastRow = 0;
};

} // namespace

AirfoilFile parseAirfoil(std::string bytes, const std::string& name)
{
  const Table table(withoutBracketsAroundNumbers(decodeText(std::move(bytes), name)), name,
                    {.numberedNotes = true});
  Progress progress;
  AirfoilRows reader(table, progress);
  std::vector<Vec2> rows = reader.read();
  if (rows.empty())
  {
    throw InputError("{}: an airfoil needs at least 3 different points.", name);
  }
  const auto [nose, tail] =
    std::ranges::minmax(rows, {}, [](const Vec2& point) { return point.x(); });
  const double chord = tail.x() - nose.x();
  std::vector<Vec2> outline = joinRuns(std::move(rows), chord);
  const Vec2 base = (outline.front() - outline.back()).cwiseAbs();
  if (outline.size() > 4 && base.x() > std::max(0.05 * chord, base.y()))
  {
    table.fail(reader.lastRow(),
               "the two surfaces end at x = {:g} and x = {:g}, so they do not meet. The file may "
               "be cut short.",
               outline.front().x(), outline.back().x());
  }
  outline.erase(std::unique(outline.begin(), outline.end()), outline.end());
  outline.resize(outline.size() - (outline.front() == outline.back() ? 1 : 0));
  if (outline.size() < 3)
  {
    throw InputError("{}: an airfoil needs at least 3 different points.", name);
  }
  if (plane::signedArea(outline) < 0)
  {
    std::reverse(outline.begin() + (outline.front().x() > outline.back().x() ? 1 : 0),
                 outline.end());
  }
  return {table.titles().empty() ? std::string() : table.titles().front(), std::move(outline),
          progress.warnings()};
}

bool holdsAirfoil(const std::string& path)
{
  constexpr std::size_t mostBytes = 1 << 22;
  try
  {
    const std::string bytes = readStoredStart(path, mostBytes);
    const std::string text =
      decodeText(isGzip(bytes) ? unpack(bytes, path, mostBytes) : bytes, path);
    return bytes.size() < mostBytes && !isTecplot(text) &&
           !parseAirfoil(text, path).outline.empty();
  }
  catch (const std::exception&)
  {
    return false;
  }
}

} // namespace kerf
