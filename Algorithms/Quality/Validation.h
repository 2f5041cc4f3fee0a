#pragma once

#include "Quality/FaceLinks.h"
#include "Quality/Findings.h"

namespace kerf
{

/// Every count is 0 in a valid mesh. A faulty face counts once for each cell that has it.
struct MeshFaults
{
  std::size_t openCells = 0; ///< Some edge is not run through equally often in both directions.
  std::size_t cellsWithoutVolume = 0;
  std::size_t facesWithoutArea = 0;
  std::size_t facesRepeatingAPoint = 0;
  std::size_t facesUsedTwiceOneWay = 0;
  std::size_t coincidentPoints = 0;

  [[nodiscard]] std::vector<Finding> findings() const;
};

struct MeshValidation
{
  MeshFaults faults;
  double volume = 0.0;
  double boundaryArea = 0.0; ///< A crack or an unmatched hanging node shows as a surplus here.
  Buffer<double> cellVolumes;
  Buffer<bool> faultyCells; ///< Open, without volume, or with a face that is degenerate.
};

MeshValidation validateMesh(const PolyhedralMesh& mesh, const FaceLinks& links, Progress& progress);
MeshValidation validateMesh(const PolyhedralMesh& mesh);

/// For tests: `EXPECT_THAT(faultsOf(mesh), IsEmpty())`.
std::vector<std::string> faultsOf(const PolyhedralMesh& mesh);

/// A cell's signed volume, with each face as a fan about the mean of its points.
double cellVolume(const PolyhedralMesh& mesh, std::size_t cell);

/// Whether each edge of a cell is run through equally often in both directions.
bool isClosedCell(const PolyhedralMesh& mesh, std::size_t cell);

bool repeatsAPoint(std::span<const Id> face);

} // namespace kerf
