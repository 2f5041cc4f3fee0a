#include "CutCell/CutCellMesher.h"

#include "CutCell/Conditioning/Conditioning.h"
#include "CutCell/Conditioning/Unresolved.h"
#include "CutCell/Conditioning/Warping.h"
#include "CutCell/Cutting/Pieces.h"
#include "CutCell/Cutting/StairSteps.h"
#include "CutCell/Octree/Refinement.h"
#include "CutCell/Output/Assembly.h"
#include "CutCell/Output/Decomposition.h"
#include "CutCell/Output/Seams.h"
#include "CutCell/Output/Summary.h"
#include "Quality/SolverChecks.h"

namespace kerf::cutcell
{
namespace
{

/// One rank's cells, and those of the halo around them.
struct DraftMesh
{
  Buffer<Vec3> points;
  Drafts drafts;
  Survey survey;
};

/// One rank's run of the method.
class Mesher
{
public:
  Mesher(const Domain& domain, const CutCellOptions& options, Team& team, Progress& progress)
    : m_domain(domain)
    , m_options(options)
    , m_team(team)
    , m_progress(progress)
    , m_frame(domain, options)
    , m_refinement(domain, m_frame, options, team, progress)
  {
  }

  CutCellMesh mesh(int ghostLayers)
  {
    // Conditioning is local, but how far its effects spread is known only afterwards.
    for (int halo = firstHalo + 2 * ghostLayers;;)
    {
      DraftMesh draft = draftMesh(halo);
      std::optional<Seams> seams;
      if (m_team.size() > 1 &&
          !seams.emplace(draft.drafts, draft.points, m_team, ghostLayers).ranksAgree())
      {
        halo *= 2;
      }
      else if (!addStairSteps(m_team.gather(draft.survey.failingLeaves)))
      {
        return finish(draft, seams);
      }
    }
  }

private:
  static constexpr int firstHalo = 6;

  PieceMesh cutIntoPieces(int halo)
  {
    PieceMesh mesh;
    const Lattice lattice = buildLattice(m_refinement.build(halo, m_unresolved, m_progress),
                                         m_frame, mesh.points, m_progress);
    m_progress.stage(0.15, 0.3);
    EdgePoints edgePoints =
      findEdgePoints(m_domain, lattice, m_frame, m_options, mesh.points, m_progress);
    markStairSteps(m_stairSteps, lattice, m_frame, m_options, mesh.points, edgePoints);
    m_progress.stage(0.3, 0.4);
    const Facets facets =
      contourFaces(m_domain, lattice, edgePoints, m_frame, m_options, mesh, m_progress);
    m_progress.stage(0.4, 0.5);
    cutLeaves(m_domain, lattice, edgePoints, facets, m_frame, m_options, mesh, m_progress);
    mesh.passages = std::move(edgePoints.passages);
    markUnresolved(m_unresolved, m_frame, mesh);
    if (m_options.conditions())
    {
      m_progress.stage(0.5, 0.55);
      warpVertices(lattice, edgePoints, m_frame, mesh, m_progress);
    }
    return mesh;
  }

  DraftMesh draftCutCells(int halo)
  {
    PieceMesh pieces = cutIntoPieces(halo);
    m_progress.stage(0.55, 0.65);
    JudgedMesh cells(std::move(pieces), m_options, m_frame, m_progress);
    const Partition& partition = m_refinement.partition();
    if (m_options.conditions())
    {
      m_progress.stage(0.65, 0.85);
      conditionCells(cells, m_options, partition, m_team, m_progress);
    }
    m_progress.stage(0.85, 0.9);
    DraftMesh mesh;
    mesh.survey = surveyCells(cells, m_unresolved, partition, m_team, m_progress);
    mesh.drafts =
      draftCells(cells, orderCells(cells, m_progress), partition, m_options.decompose, m_progress);
    mesh.drafts.areStarShaped = m_options.conditions();
    mesh.points = std::move(cells.points);
    return mesh;
  }

  DraftMesh draftMesh(int halo)
  {
    DraftMesh mesh = draftCutCells(halo);
    if (m_options.decompose)
    {
      m_progress.stage(0.9, 0.95);
      mesh.drafts = decomposeCells(mesh.drafts, mesh.points, m_frame, m_progress);
    }
    return mesh;
  }

  /// The last rung. Leaves whose cells still fail become stair steps, and each time that this does
  /// not do, so do the leaves twice as far around. A mesh of stair steps alone passes, so it ends.
  /// Returns whether the mesh must be made again.
  bool addStairSteps(const std::vector<Cube>& failingLeaves)
  {
    const double reach = std::ldexp(0.3, m_rounds++); // From a leaf's centre, in its size.
    if (!m_options.conditions() || failingLeaves.empty() || m_rounds > m_frame.depth + 4)
    {
      return false;
    }
    for (const Cube& cube : failingLeaves)
    {
      const Box leaf = m_frame.boxOf(cube);
      m_stairSteps.emplace_back(leaf.center() - reach * leaf.sizes(),
                                leaf.center() + reach * leaf.sizes());
    }
    return true;
  }

  CutCellMesh finish(DraftMesh& draft, std::optional<Seams>& seams)
  {
    if (seams)
    {
      seams->dropHalo();
    }
    m_progress.stage(0.9, 1.0);
    CutCellMesh mesh = assembleMesh(draft.drafts, draft.points, m_domain.legend, m_frame, m_options,
                                    m_team.rank(), m_progress);
    if (m_options.decompose)
    {
      const SolverSummary parts =
        checkForSolver(mesh.cells, linkFaces(mesh.cells, m_progress), m_progress).summary;
      draft.survey.quality = {parts.maxNonOrthogonality, parts.maxSkewness, parts.maxAspectRatio,
                              static_cast<std::int64_t>(parts.badTetrahedronFaces)};
    }
    mesh.summary = summarise(draft.drafts, draft.survey, m_domain.legend, m_frame, m_options,
                             m_team, m_progress);
    if (seams)
    {
      seams->number(mesh);
    }
    return mesh;
  }

  const Domain& m_domain;
  const CutCellOptions& m_options;
  Team& m_team;
  Progress& m_progress;
  Frame m_frame;
  Refinement m_refinement;
  std::vector<Cube> m_unresolved;
  std::vector<Box> m_stairSteps;
  int m_rounds = 0;
};

} // namespace
} // namespace kerf::cutcell

namespace kerf
{

CutCellMesh meshCutCells(const Domain& domain, const CutCellOptions& options, Team& team,
                         int ghostLayers, Progress& progress)
{
  options.validate();
  CutCellOptions suited = options;
  suited.sharpFeatures = options.sharpFeatures && domain.hasCreases;
  for (std::size_t k = 0; k < domain.warnings.size() && team.rank() == 0; ++k)
  {
    progress.warn(domain.warnings[k]);
  }
  progress.stage(0.0, 0.15);
  return cutcell::Mesher(domain, suited, team, progress).mesh(ghostLayers);
}

CutCellMesh meshCutCells(const Domain& domain, const CutCellOptions& options, Progress& progress)
{
  Team alone;
  return meshCutCells(domain, options, alone, 0, progress);
}

} // namespace kerf
