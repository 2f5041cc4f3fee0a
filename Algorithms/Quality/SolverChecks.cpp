#include "Quality/SolverChecks.h"

#include "Core/Parallel.h"
#include "Quality/FiniteVolume.h"

#include <numbers>

namespace kerf
{
namespace
{

constexpr std::size_t solverGrain = 2048;

constexpr double severeAngle = 70.0; ///< From here on checkMesh warns.
constexpr double foamSmall = 1e-15;
constexpr double foamVerySmall = 1e-300;

double degreesOfCosine(double cosine)
{
  return std::acos(std::clamp(cosine, -1.0, 1.0)) * 180 / std::numbers::pi;
}

/// The corners and geometry of one cell's faces.
class CellFaces
{
public:
  void load(const PolyhedralMesh& mesh, std::size_t cell)
  {
    m_corners.clear();
    m_starts.assign(1, 0);
    m_faces.clear();
    mesh.forEachFace(cell,
                     [&](std::span<const Id> face)
                     {
                       for (const Id point : face)
                       {
                         m_corners.push_back(mesh.points[point]);
                       }
                       m_starts.push_back(m_corners.size());
                       m_faces.push_back(faceGeometry(corners(m_faces.size())));
                     });
  }

  [[nodiscard]] std::span<const FaceGeometry> faces() const { return m_faces; }
  [[nodiscard]] std::span<const Vec3> corners(std::size_t face) const
  {
    return {m_corners.data() + m_starts[face], m_corners.data() + m_starts[face + 1]};
  }

private:
  std::vector<Vec3> m_corners;
  std::vector<std::size_t> m_starts;
  std::vector<FaceGeometry> m_faces;
};

/// Calls `visit(cell, faces)` on all cells, in parallel.
template <typename Visit>
void forEachLoadedCell(const PolyhedralMesh& mesh, Progress& progress, const Visit& visit)
{
  forEachBlock(mesh.cellCount(), solverGrain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 CellFaces faces;
                 for (std::size_t cell = begin; cell < end; ++cell)
                 {
                   faces.load(mesh, cell);
                   visit(cell, faces);
                 }
               });
}

/// What one block of cells adds to the summary.
struct SolverTally : SolverSummary
{
  double cosineSum = 0.0;
  double boundarySize = 0.0;
  Vec3 boundarySum = Vec3::Zero();
};

/// Returns `failed`, and counts it if `counts`: a face is seen from both sides, but counts once.
bool countIf(bool failed, bool counts, std::size_t& count)
{
  count += failed && counts ? 1 : 0;
  return failed;
}

bool checkInnerFace(double cosine, bool owned, SolverTally& tally)
{
  static const double severeCosine = std::cos(severeAngle * std::numbers::pi / 180);
  tally.innerFaces += owned ? 1 : 0;
  tally.cosineSum += owned ? cosine : 0.0;
  countIf(cosine < severeCosine && cosine > foamSmall, owned, tally.severelyNonOrthogonalFaces);
  return countIf(!(cosine > foamSmall), owned, tally.backwardFaces);
}

bool checkFaces(std::size_t cell, const CellFaces& loaded, std::span<const std::int32_t> neighbours,
                SolverTally& tally, SolverQuality& quality)
{
  const Vec3& centre = quality.centres[cell];
  double worstCosine = 1.0;
  double worstSkew = 0.0;
  bool failed = false;
  for (std::size_t k = 0; k < neighbours.size(); ++k)
  {
    const FaceGeometry& face = loaded.faces()[k];
    const bool inner = neighbours[k] != FaceLinks::boundary;
    const bool owned = !inner || static_cast<std::size_t>(neighbours[k]) > cell;
    const double skew =
      inner ? skewness(face, loaded.corners(k), centre, quality.centres[neighbours[k]])
            : boundarySkewness(face, loaded.corners(k), centre);
    if (inner)
    {
      const double cosine = orthogonality(face, centre, quality.centres[neighbours[k]]);
      worstCosine = std::min(worstCosine, cosine);
      failed |= checkInnerFace(cosine, owned, tally);
    }
    else
    {
      ++tally.boundaryFaces;
      tally.boundarySum += face.area;
      tally.boundarySize += face.area.norm();
    }
    worstSkew = std::max(worstSkew, skew);
    const double tetrahedron = leastTetrahedron(face, loaded.corners(k), centre, 1.0,
                                                inner ? quality.centres[neighbours[k]] : centre,
                                                inner ? 1.0 : -1.0, HUGE_VAL);
    countIf(!(tetrahedron > 0), owned, tally.badTetrahedronFaces);
    failed |= countIf(skew > CheckMeshLimits::skewness, owned, tally.skewFaces);
    failed |= countIf(face.area.norm() < foamVerySmall, owned, tally.emptyFaces);
    failed |= countIf(pyramidVolume(face, centre) < -foamSmall, true, tally.invertedPyramids);
  }
  quality.nonOrthogonality[cell] = degreesOfCosine(worstCosine);
  quality.skewness[cell] = worstSkew;
  return failed;
}

bool checkShape(std::size_t cell, std::span<const FaceGeometry> faces, int emptyAxis,
                SolverTally& tally, SolverQuality& quality)
{
  const double volume = cellGeometry(faces).volume;
  const double gap = openness(faces);
  quality.aspectRatio[cell] =
    emptyAxis < 0 ? aspectRatio(faces, volume) : planeAspectRatio(faces, emptyAxis);
  tally.maxOpenness = std::max(tally.maxOpenness, gap);
  bool failed = countIf(!(volume >= foamVerySmall), true, tally.negativeCells);
  failed |= countIf(gap > CheckMeshLimits::openness, true, tally.unclosedCells);
  failed |=
    countIf(quality.aspectRatio[cell] > CheckMeshLimits::aspectRatio, true, tally.stretchedCells);
  return failed;
}

double largestOf(const Buffer<double>& values)
{
  return values.empty() ? 0.0 : std::ranges::max(values);
}

SolverSummary summarise(const std::vector<SolverTally>& blocks, const SolverQuality& quality)
{
  using S = SolverSummary;
  SolverTally all;
  for (const SolverTally& block : blocks)
  {
    for (const auto count :
         {&S::innerFaces, &S::boundaryFaces, &S::severelyNonOrthogonalFaces, &S::backwardFaces,
          &S::invertedPyramids, &S::skewFaces, &S::stretchedCells, &S::unclosedCells,
          &S::negativeCells, &S::emptyFaces, &S::badTetrahedronFaces})
    {
      all.*count += block.*count;
    }
    all.maxOpenness = std::max(all.maxOpenness, block.maxOpenness);
    all.cosineSum += block.cosineSum;
    all.boundarySize += block.boundarySize;
    all.boundarySum += block.boundarySum;
  }
  all.maxNonOrthogonality = largestOf(quality.nonOrthogonality);
  all.meanNonOrthogonality =
    degreesOfCosine(all.innerFaces > 0 ? all.cosineSum / all.innerFaces : 1.0);
  all.maxSkewness = largestOf(quality.skewness);
  all.maxAspectRatio = largestOf(quality.aspectRatio);
  all.boundaryOpenness = all.boundarySum.cwiseAbs().maxCoeff() / (all.boundarySize + foamVerySmall);
  return all;
}

} // namespace

std::vector<Finding> SolverSummary::findings() const
{
  return {{"faces with non-orthogonality of 90 or more", backwardFaces},
          {"inverted face pyramids", invertedPyramids},
          {"faces with skewness above 4", skewFaces},
          {"cells with aspect ratio above 1000", stretchedCells},
          {"cells with openness above 1e-6", unclosedCells},
          {"cells with zero or negative volume", negativeCells},
          {"faces with zero area", emptyFaces},
          {"open boundary", boundaryOpenness > CheckMeshLimits::openness ? 1U : 0U}};
}

SolverQuality checkForSolver(const PolyhedralMesh& mesh, const FaceLinks& links, Progress& progress,
                             int emptyAxis)
{
  const std::size_t cells = mesh.cellCount();
  SolverQuality quality{{},
                        Buffer<Vec3>(cells),
                        Buffer<double>(cells),
                        Buffer<double>(cells),
                        Buffer<double>(cells),
                        Buffer<bool>(cells)};
  forEachLoadedCell(mesh, progress,
                    [&](std::size_t cell, const CellFaces& loaded)
                    { quality.centres[cell] = cellGeometry(loaded.faces()).centre; });
  std::vector<SolverTally> blocks(cells / solverGrain + 1);
  forEachLoadedCell(mesh, progress,
                    [&](std::size_t cell, const CellFaces& loaded)
                    {
                      SolverTally& tally = blocks[cell / solverGrain];
                      const bool badFace =
                        checkFaces(cell, loaded, links.neighboursOf(cell), tally, quality);
                      quality.failingCells[cell] =
                        checkShape(cell, loaded.faces(), emptyAxis, tally, quality) || badFace;
                    });
  quality.summary = summarise(blocks, quality);
  return quality;
}

SolverQuality checkForSolver(const PolyhedralMesh& mesh)
{
  Progress progress;
  return checkForSolver(mesh, linkFaces(mesh, progress), progress);
}

std::vector<std::string> solverFailuresOf(const PolyhedralMesh& mesh)
{
  const SolverSummary summary = checkForSolver(mesh).summary;
  std::vector<Finding> findings = summary.findings();
  findings.push_back({"faces with a bad tetrahedron", summary.badTetrahedronFaces});
  return describeFailures(findings);
}

} // namespace kerf
