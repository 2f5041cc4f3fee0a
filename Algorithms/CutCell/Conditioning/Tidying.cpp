#include "CutCell/Conditioning/Tidying.h"

#include "CutCell/Conditioning/CellParts.h"
#include "CutCell/Conditioning/Changes.h"
#include "CutCell/Conditioning/Sweep.h"

namespace kerf::cutcell
{
namespace
{

/// In sizes of the leaf: about as far as the warp reaches on smooth surfaces.
constexpr double shortNearFailure = 0.35;

// By how much the penalties may rise for it. None of these buys a failure.
constexpr double worthOfShortEdge = 0.1;
constexpr double worthNearFailure = Judge::failure / 4;
constexpr double worthOfMerge = Judge::failure / 4;

/// A merge that costs less, as a face half way to its limit does, is taken without trying others.
constexpr double harmlessForMerge = 0.25;

/// A plane mesh has not been warped yet, nor has a periodic side.
double shortEdgeOf(const JudgedMesh& mesh, Index cell)
{
  const auto isPeriodic = [&](FaceUse use)
  { return mesh.faceStates[use.face()].partner != noFace; };
  return mesh.frame.isPlane() ||
             (mesh.frame.isPeriodic() && std::ranges::any_of(mesh.usesOf(cell), isPeriodic))
           ? shortNearFailure
           : shortEdge;
}

/// Tries each edge once, unless `isExcluded`.
template <typename IsExcluded>
void collapseEdges(Edit& edit, Index cell, double longest, double worth,
                   const CutCellOptions& options, const IsExcluded& isExcluded)
{
  const JudgedMesh& mesh = edit.mesh();
  boost::container::small_vector<std::pair<Index, Index>, 32> tried;
  for (int edits = 0; edits < Sweeper::editsOfVisit; ++edits)
  {
    Trials trials(edit, options, 0.0);
    trials.enough = trials.least = -worth;
    const auto collapses = [&](const Edge& edge)
    {
      const std::pair<Index, Index> ends = std::minmax(edge.from, edge.to);
      if (std::ranges::find(tried, ends) != tried.end() || isExcluded(edge))
      {
        return false;
      }
      tried.push_back(ends);
      return trials.offer({Change::Collapse, cell, {}, {edge.from, edge.to}}) ||
             trials.offer({Change::Collapse, cell, {}, {edge.to, edge.from}});
    };
    if (std::ranges::none_of(edgesOfCell(mesh, cell, longest), collapses))
    {
      return;
    }
  }
}

} // namespace

void weldTouchingCorners(Edit& edit, Index cell, const CutCellOptions& options)
{
  const JudgedMesh& mesh = edit.mesh();
  const auto welds = [&](FaceUse use)
  {
    Trials trials(edit, options, 0.0);
    trials.enough = trials.least = -HUGE_VAL;
    trials.maySpoil = trials.maySqueeze = true;
    return mesh.faceStates[use.face()].grade.penalty >= Judge::failure &&
           std::ranges::any_of(
             cornersNearEdges(mesh, use.face(), cell, mesh.frame.snap),
             [&](const auto& points) {
               return trials.offer({Change::Weld, cell, use, {points.begin(), points.end()}});
             });
  };
  for (int edits = 0;
       edits < Sweeper::editsOfVisit && std::ranges::any_of(mesh.usesOf(cell), welds); ++edits)
  {
  }
}

bool hasShortEdge(const JudgedMesh& mesh, Index cell)
{
  return !edgesOfCell(mesh, cell, shortEdgeOf(mesh, cell)).empty();
}

void collapseShortEdges(Edit& edit, Index cell, const CutCellOptions& options)
{
  const JudgedMesh& mesh = edit.mesh();
  const auto hadItsTurn = [&](const Edge& edge)
  {
    return std::ranges::any_of(mesh.usesOf(cell),
                               [&](FaceUse use)
                               {
                                 return mesh.faceStates[use.face()].isTidy &&
                                        holds(mesh.ringOf(use.face()), edge.from) &&
                                        holds(mesh.ringOf(use.face()), edge.to);
                               });
  };
  collapseEdges(edit, cell, shortEdgeOf(mesh, cell), worthOfShortEdge, options, hadItsTurn);
  for (const FaceUse use : mesh.usesOf(cell))
  {
    const Side other = mesh.across(use);
    if (!edit.isOutOfReach() && (!other.isPiece() || edit.reaches(other.index())))
    {
      edit.markTidy(use.face());
    }
  }
}

void warpFailingCell(Edit& edit, Index cell, const CutCellOptions& options)
{
  collapseEdges(edit, cell, shortNearFailure, worthNearFailure, options,
                [&](const Edge& /*edge*/)
                { return edit.mesh().worstPenaltyOf(cell) < Judge::failure; });
}

void mergeIfSmall(Edit& edit, Index cell, const CutCellOptions& options)
{
  const JudgedMesh& mesh = edit.mesh();
  if (mesh.volumeFractionOf(cell) >= options.minVolumeFraction)
  {
    return;
  }
  Trials trials(edit, options, 0.0);
  trials.least = -worthOfMerge;
  trials.enough = -harmlessForMerge;
  if (std::ranges::none_of(facesBySize(mesh, cell),
                           [&](FaceUse use)
                           {
                             return !mesh.isOnSurface(mesh.faces[use.face()]) &&
                                    trials.offer({Change::Absorb, cell, use, {}});
                           }))
  {
    trials.keepBest();
  }
}

} // namespace kerf::cutcell
