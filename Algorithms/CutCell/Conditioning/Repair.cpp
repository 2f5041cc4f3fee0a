#include "CutCell/Conditioning/Repair.h"

#include "CutCell/Conditioning/CellParts.h"
#include "CutCell/Conditioning/Slicing.h"
#include "CutCell/Conditioning/Sweep.h"

namespace kerf::cutcell
{
namespace
{

/// Of a repair in steps: how many first changes it tries, and how many may follow each.
constexpr std::size_t openingsTried = 6;
constexpr int stepsOfAttempt = 7;
static_assert(openingsTried * (stepsOfAttempt + 1) <= Sweeper::mostEditsOfVisit);

/// The face of a cell with the highest penalty above `least`, of those that pass `isOpen`.
template <typename IsOpen>
std::optional<FaceUse> worstFaceOf(const JudgedMesh& mesh, Index cell, double& least,
                                   const IsOpen& isOpen)
{
  std::optional<FaceUse> face;
  for (const FaceUse use : mesh.usesOf(cell))
  {
    const FaceState& state = mesh.faceStates[use.face()];
    if (state.grade.penalty > least && isOpen(state))
    {
      face = use;
      least = 1.001 * state.grade.penalty; // Rounding does not break a tie.
    }
  }
  return face;
}

bool cureOwnFlaw(Edit& edit, Index cell, Rung rung, const CutCellOptions& options)
{
  const JudgedMesh& mesh = edit.mesh();
  const CellState& state = mesh.cellStates[cell];
  const Clashes clashes = state.clashes > 0 ? facesThatSpoilSlicing(mesh, cell) : Clashes();
  if (clashes.empty())
  {
    return cureCell(edit, cell, facesBySize(mesh, cell)[0], state.penalty, rung, options);
  }
  return std::ranges::any_of(
    clashes[0],
    [&](Index face)
    {
      return cureCell(edit, cell, *std::ranges::find(mesh.usesOf(cell), face, &FaceUse::face),
                      Judge::unsliceable, rung, options);
    });
}

} // namespace

bool followUp(Edit& edit, double least, int steps, const CutCellOptions& options)
{
  for (;; --steps)
  {
    double worst = least;
    std::optional<std::pair<Index, FaceUse>> flaw;
    for (const Index cell : edit.cellsOfAttempt())
    {
      if (const auto face =
            worstFaceOf(edit.mesh(), cell, worst, [](const FaceState&) { return true; }))
      {
        flaw = {cell, *face};
      }
    }
    if (!flaw || steps == 0 || !cureFace(edit, flaw->first, flaw->second, Rung::Thorough, options))
    {
      return !flaw;
    }
  }
}

void repairCell(Edit& edit, Index cell, Rung rung, double least, const CutCellOptions& options)
{
  const JudgedMesh& mesh = edit.mesh();
  const auto number = static_cast<int>(rung);
  for (int edits = 0; edits < Sweeper::editsOfVisit && !mesh.usesOf(cell).empty();)
  {
    double worst = least;
    const auto face = worstFaceOf(
      mesh, cell, worst, [&](const FaceState& state) { return state.rungsTried <= number; });
    const CellState& state = mesh.cellStates[cell];
    if (!face && (state.rungsTried > number || (state.penalty <= least && state.clashes == 0)))
    {
      return;
    }
    if (face ? cureFace(edit, cell, *face, rung, options) : cureOwnFlaw(edit, cell, rung, options))
    {
      ++edits;
    }
    else if (edit.isOutOfReach())
    {
      return;
    }
    else
    {
      face ? edit.giveUpFace(face->face(), number) : edit.giveUpCell(cell, number);
    }
  }
}

void repairInSteps(Edit& edit, Index cell, double least, const CutCellOptions& options)
{
  const JudgedMesh& mesh = edit.mesh();
  const auto face =
    worstFaceOf(mesh, cell, least, [](const FaceState& state) { return !state.resistsSteps; });
  if (!face)
  {
    return;
  }
  const double penalty =
    std::min<double>(mesh.faceStates[face->face()].grade.penalty, Judge::failure);
  const std::vector<Change> openings = listOpenings(edit, cell, *face, options);
  for (std::size_t k = 0; k < std::min(openings.size(), openingsTried); ++k)
  {
    edit.beginAttempt();
    Trials trials(edit, options, 0.0);
    trials.least = trials.enough = -HUGE_VAL;
    trials.maySpoil = true;
    if (trials.offer(openings[k]))
    {
      followUp(edit, penalty >= Judge::failure ? 0.999 * Judge::failure : penalty / 2,
               stepsOfAttempt, options);
    }
    if (edit.endAttempt(penalty / 2))
    {
      return;
    }
  }
  if (!edit.isOutOfReach())
  {
    edit.markResistant(face->face());
  }
}

} // namespace kerf::cutcell
