#pragma once

#include "Core/Geometry.h"

#include <array>
#include <string>
#include <vector>

namespace kerf
{

using GridIndex = std::array<int, 2>;

/// Where a row came from, for messages.
struct RowOrigin
{
  int row = 0;  ///< Counted from 1 over all curves.
  int line = 0; ///< In its file; 0 if there is none.

  /// "row 5", or "row 5 (line 7)" where the two differ.
  [[nodiscard]] std::string name() const;
};

struct BoundaryRow
{
  Vec2 position = Vec2::Zero();
  GridIndex index{};
  double radius =
    0.0;             ///< Of the arc to the next row, counter-clockwise if positive; 0 is straight.
  double turn = 0.0; ///< Quarter turns of the grid at this corner: 1 is convex, -1 concave.
  RowOrigin origin;
};

using BoundaryCurve = std::vector<BoundaryRow>;

/// The outline of a plane domain. Its curves may start anywhere and run either way.
struct GridBoundary
{
  /// From the one that says most to the one that says least.
  enum class Kind
  {
    Indexed, ///< A curve is closed if its last row repeats its first, and otherwise a thin wall.
    Marked,  ///< Closed curves with `turn` in place of `index`.
    Plain    ///< Closed curves with positions alone.
  };
  Kind kind = Kind::Indexed;
  std::vector<BoundaryCurve> curves;
};

/// Whether turns add up to a closed curve, to the digits with which thirds are written.
inline bool isFullTurn(double sumOfTurns)
{
  return std::abs(std::abs(sumOfTurns) - 4) < 0.05;
}

/// Numbers the rows from 1 over all curves.
void numberRows(GridBoundary& boundary);

/// The outline through `points`.
GridBoundary plainBoundary(const std::vector<Vec2>& points);

/// The same segments and arcs, run the other way.
BoundaryCurve reversedCurve(const BoundaryCurve& curve);

} // namespace kerf
