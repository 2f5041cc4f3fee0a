#pragma once

#include "BlockGrid/Boundary.h"
#include "Core/Progress.h"

namespace kerf
{

/// A column is given by its name, or by its number from 1. Empty: by the header, or else by order.
struct BoundaryColumnChoices
{
  std::string x;
  std::string y;
  std::string i;
  std::string j;
};

struct BoundaryFile : GridBoundary
{
  std::vector<std::string> columns; ///< Which column was read as what.
};

/// Reads rows of `x y i j [r]`, with a blank line between curves, or gridgen's `x y [turn]`.
/// A header may name these in any order, among other columns, and a column `curve` too.
/// Throws InputError, starting with `name` and the line, if a row is neither.
BoundaryFile parseGridBoundary(const std::string& bytes, const std::string& name,
                               const BoundaryColumnChoices& choices, Progress& progress);
GridBoundary parseGridBoundary(const std::string& bytes, const std::string& name);

} // namespace kerf
