#pragma once

#include "BlockGrid/BlockGrid.h"

#include <initializer_list>

namespace kerf::test
{

/// Curves from rows of x, y, i, j and perhaps r.
GridBoundary indexed(std::initializer_list<std::vector<std::array<double, 5>>> curves);

/// Curves from rows of x, y and perhaps the turn.
GridBoundary outline(const std::vector<std::vector<std::array<double, 3>>>& curves);

/// The image of the unit square's sides under `map`, with a row for each node.
GridBoundary mappedSquare(int columns, int rows, const std::function<Vec2(double, double)>& map);

GridBoundary swan(int cells);

/// A random rectilinear polygon with holes, under a smooth one-to-one warp.
GridBoundary warpedPolygon(unsigned seed);

/// A NACA four-digit section in Selig's order, open at the tail by `base`.
std::vector<Vec2> nacaSection(double camber, double thickness, double base);

/// What a grid is, measured without the product's code.
struct GridFacts
{
  int cells = 0;
  int folds = 0;
  double area = 0.0;
  double boundaryLength = 0.0; ///< Of the edges that one cell alone has.
  double worstSine = 1.0;
  double meanSine = 0.0;
};

GridFacts factsOf(const BlockGrid& grid);

/// The area within the rows, which must be joined by straight lines. The first curve is the shell.
double areaWithin(const GridBoundary& boundary);

BlockGrid gridOf(const GridBoundary& boundary, const BlockGridOptions& options = {});

/// How many cases a property test runs: `usual`, or KERF_CASES if that is set.
int caseCount(int usual);

} // namespace kerf::test
