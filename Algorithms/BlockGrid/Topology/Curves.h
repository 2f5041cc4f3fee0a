#pragma once

#include "BlockGrid/Boundary.h"

namespace kerf
{

/// A boundary node, as one curve passes it.
struct Station
{
  Vec2 position;
  GridIndex index;
  RowOrigin origin; ///< The nearest row.
  int node = -1;    ///< The same for all stations at one place.
};

using Stations = std::vector<Station>;

struct NodeCurves
{
  std::vector<Stations> loops; ///< The first station is not repeated.
  std::vector<Stations> walls;
};

/// Lists every node of the curves of an indexed boundary. Open curves that chain into a loop are
/// joined, and so are two rings whose indices run on, by a cut between their starts.
/// Throws InputError, naming the row, if the indices do not fit or span more than `maxCells`.
NodeCurves expandCurves(const GridBoundary& boundary, double maxCells);

/// Throws InputError if `cells` is more than `maxCells`.
void requireCellCount(double cells, double maxCells);

} // namespace kerf
