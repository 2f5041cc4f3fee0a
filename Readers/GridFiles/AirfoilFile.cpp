#include "Readers/GridFiles/AirfoilFile.h"

#include "BlockGrid/Plane.h"
#include "Text/Table.h"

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

} // namespace

AirfoilFile parseAirfoil(std::string bytes, const std::string& name)
{
  const Table table(std::move(bytes), name);
  std::vector<Vec2> rows;
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    const std::size_t count = table.fieldCount(row);
    if (row == 0 && count == 4 && table.fieldCount(table.rowCount() - 1) == 2)
    {
      continue; // MSES gives the bounds of its domain here.
    }
    if (count != 2 && !(count == 3 && table.number(row, 2) == 0))
    {
      table.fail(row, "expected the x and y of a point, found {} values.", count);
    }
    rows.emplace_back(table.number(row, 0), table.number(row, 1));
  }
  if (rows.size() > 1 && startsWithCounts(rows))
  {
    rows.erase(rows.begin());
  }
  const auto [nose, tail] =
    std::ranges::minmax(rows, {}, [](const Vec2& point) { return point.x(); });
  const double chord = tail.x() - nose.x();
  std::vector<Vec2> outline = joinRuns(std::move(rows), chord);
  const Vec2 base = (outline.front() - outline.back()).cwiseAbs();
  if (outline.size() > 4 && base.x() > std::max(0.05 * chord, base.y()))
  {
    table.fail(table.rowCount() - 1,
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
  return {table.titles().empty() ? std::string() : table.titles().front(), std::move(outline)};
}

} // namespace kerf
