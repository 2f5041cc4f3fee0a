#include "BlockGrid/Boundary.h"

#include <fmt/core.h>

namespace kerf
{

std::string RowOrigin::name() const
{
  return line == 0 || line == row ? fmt::format("row {}", row)
                                  : fmt::format("row {} (line {})", row, line);
}

void numberRows(GridBoundary& boundary)
{
  int count = 0;
  for (BoundaryCurve& curve : boundary.curves)
  {
    for (BoundaryRow& row : curve)
    {
      row.origin.row = ++count;
    }
  }
}

GridBoundary plainBoundary(const std::vector<Vec2>& points)
{
  GridBoundary boundary{GridBoundary::Kind::Plain, {{}}};
  for (const Vec2& point : points)
  {
    boundary.curves[0].emplace_back().position = point;
  }
  numberRows(boundary);
  return boundary;
}

BoundaryCurve reversedCurve(const BoundaryCurve& curve)
{
  BoundaryCurve result(curve.rbegin(), curve.rend());
  for (std::size_t k = 0; k < result.size(); ++k)
  {
    result[k].radius = k + 1 < result.size() ? -result[k + 1].radius : 0.0;
  }
  return result;
}

} // namespace kerf
