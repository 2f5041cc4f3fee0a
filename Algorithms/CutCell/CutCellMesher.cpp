#include "CutCell/CutCellMesher.h"

#include "CutCell/Conditioning/Mending.h"
#include "CutCell/Conditioning/Merging.h"
#include "CutCell/Cutting/Pieces.h"
#include "CutCell/Octree/Refinement.h"
#include "CutCell/Output/Assembly.h"
#include "CutCell/Output/Decomposition.h"
#include "CutCell/Output/Seams.h"

#include <fmt/format.h>

#include <numeric>

namespace kerf::cutcell
{
namespace
{

/// One rank's cells, and those of the halo around them.
struct DraftMesh
{
  Buffer<Vec3> points;
  Drafts drafts;
  std::int64_t unresolved = 0;
};

PieceMesh cutIntoPieces(const Domain& domain, const Frame& frame, const CutCellOptions& options,
                        const Partition& partition, Octree&& tree, Progress& progress)
{
  PieceMesh mesh;
  progress.stage(0.08, 0.15);
  const Lattice lattice = buildLattice(Octree(std::move(tree)), frame, mesh.points, progress);
  progress.stage(0.15, 0.3);
  const EdgePoints edgePoints =
    findEdgePoints(domain, lattice, frame, options, mesh.points, progress);
  progress.stage(0.3, 0.45);
  const Facets facets = contourFaces(domain, lattice, edgePoints, frame, options, mesh, progress);
  progress.stage(0.45, 0.6);
  cutLeaves(domain, lattice, edgePoints, facets, frame, partition, options, mesh, progress);
  return mesh;
}

Drafts formCells(PieceMesh& pieces, const Frame& frame, const CutCellOptions& options, Team& team,
                 Progress& progress)
{
  progress.stage(0.6, 0.65);
  Cells cells(pieces, frame, progress);
  if (options.minVolumeFraction > 0)
  {
    mergeSmallCells(cells, options, progress);
  }
  progress.stage(0.65, 0.8);
  Drafts drafts;
  mendCells(cells, draftAllCells(cells, options, drafts, progress), options, team, drafts,
            progress);
  if (options.decompose)
  {
    simplifyForCones(cells, options, frame, drafts, progress);
  }
  return drafts;
}

DraftMesh draftMesh(const Domain& domain, const Frame& frame, const CutCellOptions& options,
                    Refinement& refinement, int halo, Team& team, Progress& progress)
{
  DraftMesh mesh;
  PieceMesh pieces = cutIntoPieces(domain, frame, options, refinement.partition(),
                                   refinement.build(halo, mesh.unresolved, progress), progress);
  mesh.drafts = formCells(pieces, frame, options, team, progress);
  mesh.points = std::move(pieces.points);
  pieces = {};
  if (options.decompose)
  {
    progress.stage(0.9, 0.95);
    mesh.drafts = decomposeCells(mesh.drafts, mesh.points, frame, progress);
  }
  return mesh;
}

/// Refuses a mesh of too many cells, and warns of what it fails to show.
void review(const DraftMesh& mesh, const Domain& domain, const CutCellOptions& options, Team& team,
            Progress& progress)
{
  const auto& materials = domain.legend.materials;
  std::vector<std::int64_t> counts(materials.size());
  std::int64_t unfilled = 0;
  for (const Drafts::Cell& cell : mesh.drafts.cells)
  {
    counts[cell.material] += cell.pointCount > 0 && cell.rank == team.rank() ? 1 : 0;
    unfilled += cell.isCrushed && cell.rank == team.rank() ? 1 : 0;
  }
  unfilled = team.sum(std::vector{unfilled})[0];
  counts = team.sum(counts);
  if (const std::int64_t total = std::reduce(counts.begin(), counts.end());
      total > options.maxCells)
  {
    refuseCells(static_cast<double>(total), options);
  }

  std::vector<std::string> parts;
  if (const std::int64_t unresolved = team.sum(std::vector{mesh.unresolved})[0]; unresolved > 0)
  {
    parts.push_back(
      fmt::format("Parts or gaps thinner than a cell stayed unresolved in {} cells.", unresolved));
  }
  if (unfilled > 0)
  {
    parts.push_back(
      fmt::format("{} cells are too contorted to decompose, and stay polyhedra.", unfilled));
  }
  std::vector<std::string> lost;
  for (Material material = options.region == Region::Outside ? 0 : 1;
       material < std::ssize(materials); ++material)
  {
    if (options.keeps(material) && counts[material] == 0)
    {
      lost.push_back(materials[material].name);
    }
  }
  if (!lost.empty())
  {
    parts.push_back(fmt::format(
      "These materials were lost, being too small, covered by others or out of bounds: {}.",
      fmt::join(lost, ", ")));
  }
  if (!parts.empty() && team.rank() == 0)
  {
    progress.warn(
      fmt::format("{} Raise ExtraLevels or BoundaryLevel to resolve more.", fmt::join(parts, " ")));
  }
}

CutCellMesh meshPart(const Domain& domain, const CutCellOptions& options, Team& team,
                     int ghostLayers, Progress& progress)
{
  options.validate();
  const Frame frame(domain, options);
  for (std::size_t k = 0; k < domain.warnings.size() && team.rank() == 0; ++k)
  {
    progress.warn(domain.warnings[k]);
  }
  progress.stage(0.0, 0.08);
  Refinement refinement(domain, frame, options, team, progress);

  // Merging is local, but how far its effects spread is known only afterwards.
  for (int halo = 4 + 2 * ghostLayers;; halo *= 2)
  {
    DraftMesh draft = draftMesh(domain, frame, options, refinement, halo, team, progress);
    std::optional<Seams> seams;
    if (team.size() > 1)
    {
      if (!seams.emplace(draft.drafts, draft.points, team, ghostLayers).ranksAgree())
      {
        continue;
      }
      seams->dropHalo();
    }
    review(draft, domain, options, team, progress);
    progress.stage(0.9, 1.0);
    CutCellMesh mesh = assembleMesh(draft.drafts, draft.points, domain.legend, frame, options,
                                    team.rank(), progress);
    if (seams)
    {
      seams->number(mesh);
    }
    return mesh;
  }
}

} // namespace
} // namespace kerf::cutcell

namespace kerf
{

CutCellMesh meshCutCells(const Domain& domain, const CutCellOptions& options, Team& team,
                         int ghostLayers, Progress& progress)
{
  CutCellOptions suited = options;
  suited.sharpFeatures = options.sharpFeatures && domain.hasCreases;
  return cutcell::meshPart(domain, suited, team, ghostLayers, progress);
}

CutCellMesh meshCutCells(const Domain& domain, const CutCellOptions& options, Progress& progress)
{
  Team alone;
  return meshCutCells(domain, options, alone, 0, progress);
}

} // namespace kerf
