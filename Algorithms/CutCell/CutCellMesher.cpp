#include "CutCell/CutCellMesher.h"

#include "CutCell/Conditioning/Conditioning.h"
#include "CutCell/Conditioning/KeptRegions.h"
#include "CutCell/Conditioning/Unresolved.h"
#include "CutCell/Conditioning/Warping.h"
#include "CutCell/Cutting/Compaction.h"
#include "CutCell/Cutting/Extrusion.h"
#include "CutCell/Cutting/Periodic.h"
#include "CutCell/Cutting/Pieces.h"
#include "CutCell/Cutting/StairSteps.h"
#include "CutCell/Features/Imprint.h"
#include "CutCell/Features/Labels.h"
#include "CutCell/Layers/Layers.h"
#include "CutCell/Octree/Refinement.h"
#include "CutCell/Output/Assembly.h"
#include "CutCell/Output/Decomposition.h"
#include "CutCell/Output/Dividers.h"
#include "CutCell/Output/Seams.h"
#include "CutCell/Output/Summary.h"
#include "Quality/SolverChecks.h"

namespace kerf
{

struct MeshRecord
{
  CutCellOptions options;
  PatchTable patches;
  cutcell::Census census;
  cutcell::Survey survey;
};

} // namespace kerf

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
  std::vector<Cube> failingLeaves;
};

/// The options as the stages take them, and what follows from them and the domain.
struct Setup
{
  Setup(const Domain& domain, const CutCellOptions& given)
    : options(suited(domain, given))
    , frame(domain, options)
    , patches(domain.legend, options)
  {
    options.keptMaterials = materialsToKeep(domain, frame, patches, options.keepPoints);
    requireLayersFit(frame, patches, options);
    materials = materialsNamedByPoints(domain, frame, options);
  }

  static CutCellOptions suited(const Domain& domain, CutCellOptions options)
  {
    options.validate();
    options.region = options.keepPoints.empty() ? options.region : Region::Both;
    options.minVolumeFraction =
      std::max(options.minVolumeFraction, options.hasLayers() ? smallOnLayers : 0.0);
    options.sharpFeatures = options.sharpFeatures && domain.hasCreases;
    return options;
  }

  MeshLabels labelsOf(const MeshRecord& record, const Domain& domain, Team& team,
                      Progress& progress) const
  {
    for (std::size_t k = 0; k < domain.warnings.size() && team.rank() == 0; ++k)
    {
      progress.warn(domain.warnings[k]);
    }
    return {
      materials, patches.patches(), patches.patchOfSource(),
      summarise(record.census, record.survey, domain, patches, frame, options, team, progress)};
  }

  CutCellOptions options;
  Frame frame;
  PatchTable patches;
  std::vector<Legend::MaterialEntry> materials;
};

/// One rank's run of the method.
class Mesher
{
public:
  Mesher(const Domain& domain, const CutCellOptions& options, const Frame& frame,
         const PatchTable& patches, Team& team, Progress& progress)
    : m_domain(domain)
    , m_options(options)
    , m_team(team)
    , m_progress(progress)
    , m_frame(frame)
    , m_patches(patches)
    , m_refinement(domain, frame, options, patches, team, progress)
  {
  }

  CutCellMesh mesh(int ghostLayers)
  {
    // Conditioning is local, but how far its effects spread is known only afterwards.
    // Across periodic sides they spread to the far end, so then every rank meshes it all.
    for (int halo = m_frame.isPeriodic() ? wholeBox : firstHalo + 2 * ghostLayers;;)
    {
      DraftMesh draft = draftMesh(halo);
      std::optional<Seams> seams;
      if (m_team.size() > 1 &&
          !seams.emplace(draft.drafts, draft.points, m_team, ghostLayers).ranksAgree())
      {
        halo *= 2;
      }
      else if (!addStairSteps(m_team.gather(draft.failingLeaves)))
      {
        return finish(draft, seams);
      }
    }
  }

private:
  static constexpr int firstHalo = 6;
  static constexpr int wholeBox = 1 << 22;

  PieceMesh cutIntoPieces(int halo)
  {
    PieceMesh mesh;
    if (std::exchange(m_haloOfTree, halo) != halo)
    {
      m_tree.emplace(m_refinement.build(halo, m_unresolved, m_progress));
    }
    Lattice lattice = buildLattice(*m_tree, m_frame, mesh.points, m_progress);
    m_progress.stage(0.15, 0.3);
    EdgePoints edgePoints =
      findEdgePoints(m_domain, lattice, m_frame, m_options, mesh.points, m_progress);
    markStairSteps(m_stairSteps, lattice, m_frame, m_options, mesh.points, edgePoints);
    m_progress.stage(0.3, 0.4);
    CutCellOptions ofFacets = m_options;
    ofFacets.keptMaterials.assign(m_frame.isPlane() ? m_domain.legend.materials.size() : 0, true);
    Facets facets = contourFaces(m_domain, lattice, edgePoints, m_frame,
                                 m_frame.isPlane() ? ofFacets : m_options, mesh, m_progress);
    m_progress.stage(0.4, 0.5);
    const bool warps = m_options.conditions() && !m_frame.isPlane();
    VertexRoom room(warps ? lattice.vertexCount : 0);
    if (m_frame.isPlane())
    {
      mesh = extrudeFacets(m_domain, lattice, edgePoints, facets, mesh, m_frame, m_options);
    }
    else
    {
      const auto limitRoom = [&](std::size_t leaf)
      { warps ? room.addLeaf(leaf, lattice, edgePoints, m_frame, mesh.points) : void(); };
      cutLeaves(m_domain, lattice, edgePoints, facets, m_frame, m_options, mesh, limitRoom,
                m_progress);
    }
    facets = {};
    mesh.firstAddedCell = static_cast<Index>(mesh.pieces.size());
    mesh.passages = std::move(edgePoints.passages);
    markUnresolved(m_unresolved, m_frame, mesh);
    if (warps)
    {
      m_progress.stage(0.5, 0.55);
      warpVertices(std::move(room), edgePoints, m_frame, mesh, m_progress);
    }
    return mesh;
  }

  /// Sheets, and the borders of patches.
  void addFeatures(PieceMesh& mesh)
  {
    if (const Features* features = m_domain.features.get())
    {
      markSheets(*features, imprintFeatures(*features, m_frame, m_options, mesh, m_progress),
                 m_frame, mesh, m_progress);
      labelPatches(*features, m_frame, mesh, m_progress);
    }
  }

  DraftMesh draftCutCells(int halo)
  {
    PieceMesh pieces = cutIntoPieces(halo);
    m_progress.stage(0.55, 0.65);
    if (!m_frame.isPlane())
    {
      dropUnusedParts(pieces, m_progress);
    }
    addFeatures(pieces);
    JudgedMesh cells(std::move(pieces), m_options, m_frame, m_patches, m_progress);
    const Partition& partition = m_refinement.partition();
    const auto keepRegions = [&]
    { return keepRegionsAt(m_options.keepPoints, m_domain, cells, partition, m_team, m_progress); };
    std::size_t droppedRegions = keepRegions();
    if (m_options.conditions())
    {
      m_progress.stage(0.65, 0.85);
      conditionCells(cells, m_domain, m_options, partition, m_team, m_progress);
      for (const Index face : m_domain.features
                                ? mendPatches(*m_domain.features, m_frame, cells, m_progress)
                                : std::vector<Index>())
      {
        cells.regrade(face);
      }
      droppedRegions += keepRegions();
    }
    m_progress.stage(0.85, 0.9);
    if (m_options.hasLayers() &&
        m_team.gather(failingLeavesOf(cells, partition, m_team.rank(), m_progress)).empty())
    {
      JudgedMesh layered = addLayers(std::move(cells), m_options, m_progress);
      return draftOf(layered, droppedRegions);
    }
    return draftOf(cells, droppedRegions);
  }

  DraftMesh draftOf(JudgedMesh& cells, std::size_t droppedRegions)
  {
    const Partition& partition = m_refinement.partition();
    DraftMesh mesh;
    mesh.failingLeaves = failingLeavesOf(cells, partition, m_team.rank(), m_progress);
    mesh.survey = surveyCells(cells, m_unresolved, partition, m_team, m_progress);
    mesh.survey.droppedRegions = droppedRegions;
    if (m_domain.features || std::ranges::any_of(m_patches.patches(), isTwoSided, &Patch::type))
    {
      splitDividers(cells, m_progress);
    }
    const Buffer<Index> order = orderCells(cells, m_progress);
    mesh.drafts = draftCells(cells, order, cells.takeVolumes(m_progress), partition,
                             m_options.decompose, m_progress);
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
      std::ranges::copy(withPeriodicImages({leaf.center() - reach * leaf.sizes(),
                                            leaf.center() + reach * leaf.sizes()},
                                           leaf.sizes(), m_frame),
                        std::back_inserter(m_stairSteps));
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
    Census census = takeCensus(draft.drafts, m_patches, m_options, m_team, m_progress);
    CutCellMesh mesh = assembleMesh(draft.drafts, draft.points, !seams && !m_options.decompose,
                                    m_domain.legend, m_frame, m_patches, m_team.rank(), m_progress);
    mesh.isDecomposed = m_options.decompose;
    if (m_options.decompose)
    {
      const SolverSummary parts =
        checkForSolver(mesh.cells, linkFaces(mesh.cells, m_progress), m_progress).summary;
      draft.survey.quality = {parts.maxNonOrthogonality, parts.maxSkewness, parts.maxAspectRatio,
                              static_cast<std::int64_t>(parts.badTetrahedronFaces)};
    }
    mesh.neighbours = std::move(draft.drafts.neighbours);
    mesh.record = std::make_shared<MeshRecord>(
      MeshRecord{m_options, m_patches, std::move(census), std::move(draft.survey)});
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
  const Frame& m_frame;
  const PatchTable& m_patches;
  Refinement m_refinement;
  std::optional<Octree> m_tree; ///< Stair steps do not change it.
  int m_haloOfTree = 0;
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
  progress.stage(0.0, 0.15);
  const cutcell::Setup setup(domain, options);
  CutCellMesh mesh =
    cutcell::Mesher(domain, setup.options, setup.frame, setup.patches, team, progress)
      .mesh(ghostLayers);
  static_cast<MeshLabels&>(mesh) = setup.labelsOf(*mesh.record, domain, team, progress);
  return mesh;
}

std::optional<MeshLabels> relabelCutCells(const Domain& domain, const CutCellOptions& options,
                                          const MeshRecord& earlier, Team& team, Progress& progress)
{
  const cutcell::Setup setup(domain, options);
  return setup.options.differsInLabelsAlone(earlier.options) &&
             setup.patches.meshesAlike(earlier.patches)
           ? std::optional(setup.labelsOf(earlier, domain, team, progress))
           : std::nullopt;
}

CutCellMesh meshCutCells(const Domain& domain, const CutCellOptions& options, Progress& progress)
{
  Team alone;
  return meshCutCells(domain, options, alone, 0, progress);
}

} // namespace kerf
