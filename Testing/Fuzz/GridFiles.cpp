#include "BlockGrid/Airfoil/Airfoil.h"
#include "BlockGrid/Welding.h"
#include "Fuzz.h"
#include "Readers/GridFiles/AirfoilFile.h"
#include "Readers/GridFiles/BoundaryFile.h"

// Text that starts with N, like "NACA", is an airfoil. What is read is also gridded, coarsely.
void kerf::parseFuzzed(const std::string& bytes)
{
  const GridBoundary boundary =
    bytes.starts_with('N')
      ? airfoilDomain(parseAirfoil(bytes, "fuzzed").outline, {.surfaceCells = 16, .normalCells = 6})
      : parseGridBoundary(bytes, "fuzzed");
  Progress progress;
  const BlockGrid grid = generateBlockGrid(
    boundary, {.cellSize = 1, .smoothing = GridSmoothing(bytes.size() % 2), .maxCells = 400},
    progress);
  for (const BlockCells& cells : describeCells(grid))
  {
    require(std::ranges::min(cells.scaledJacobians) > 0);
  }
}
