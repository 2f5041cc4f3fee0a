#pragma once

#include "BlockGrid/Boundary.h"

namespace kerf
{

enum class AirfoilTopology
{
  O,
  C
};

struct AirfoilDomainOptions
{
  AirfoilTopology topology = AirfoilTopology::C;
  double farField = 15.0; ///< In chords.
  int surfaceCells = 192;
  int normalCells = 64;
  int wakeCells = 0;            ///< Along the cut of a C grid; 0 is a quarter of `surfaceCells`.
  double firstCellHeight = 0.0; ///< In the outline's units; 0 is the chord / 10,000.
  bool spline = true;           ///< Whether the wall curves between the outline's points.
  int baseCells = 0;            ///< Of `surfaceCells`, those across a blunt base; 0 is automatic.

  /// In chords. A tail with a smaller gap is closed for a C grid, and opened to this for an O grid.
  double minTailGap = 2e-5;
};

/// The indexed boundary of an O or C grid around `outline`, whose tail points to +x. The outline
/// may start anywhere and run either way. The wall is j = 0, and i runs from below the tail around
/// the nose. Throws InputError if an option is out of range or the outline is no closed shape.
GridBoundary airfoilDomain(std::vector<Vec2> outline, const AirfoilDomainOptions& options);

} // namespace kerf
