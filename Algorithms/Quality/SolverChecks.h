#pragma once

#include "Quality/FaceLinks.h"
#include "Quality/Findings.h"

namespace kerf
{

/// The figures and counts of the geometric checks in OpenFOAM 1912's default `checkMesh`.
struct SolverSummary
{
  double maxNonOrthogonality = 0.0;  ///< In degrees.
  double meanNonOrthogonality = 0.0; ///< The angle of the mean cosine over the inner faces.
  double maxSkewness = 0.0;
  double maxAspectRatio = 0.0;
  double maxOpenness = 0.0;
  double boundaryOpenness = 0.0;
  std::size_t innerFaces = 0;
  std::size_t boundaryFaces = 0;

  std::size_t severelyNonOrthogonalFaces = 0; ///< From 70 to 90 degrees: a warning, not a failure.
  std::size_t backwardFaces = 0;              ///< At 90 degrees or more.
  std::size_t invertedPyramids = 0;           ///< Each side of a face counts.
  std::size_t skewFaces = 0;                  ///< Above 4.
  std::size_t stretchedCells = 0;             ///< With an aspect ratio above 1000.
  std::size_t unclosedCells = 0;              ///< With an openness above 1e-6.
  std::size_t negativeCells = 0;
  std::size_t emptyFaces = 0;
  std::size_t badTetrahedronFaces = 0; ///< These fail only under `-allGeometry`.

  /// The checks that `checkMesh` fails on. All counts are 0 where it finds the geometry OK.
  [[nodiscard]] std::vector<Finding> findings() const;
};

struct SolverQuality
{
  SolverSummary summary;
  Buffer<Vec3> centres;
  Buffer<double> nonOrthogonality; ///< For each cell, the worst of its faces, in degrees.
  Buffer<double> skewness;         ///< For each cell, the worst of its faces.
  Buffer<double> aspectRatio;
  Buffer<bool> failingCells; ///< Those that fail a check, or have a face that does.
};

/// `emptyAxis` is that of a plane mesh, along which a cell's size does not count.
SolverQuality checkForSolver(const PolyhedralMesh& mesh, const FaceLinks& links, Progress& progress,
                             int emptyAxis = -1);
SolverQuality checkForSolver(const PolyhedralMesh& mesh);

/// The findings and the bad tetrahedra. For tests: `EXPECT_THAT(solverFailuresOf(mesh),
/// IsEmpty())`.
std::vector<std::string> solverFailuresOf(const PolyhedralMesh& mesh);

} // namespace kerf
