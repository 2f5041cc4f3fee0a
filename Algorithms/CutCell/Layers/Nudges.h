#pragma once

#include "CutCell/Conditioning/Pulls.h"
#include "CutCell/Layers/Handles.h"

namespace kerf::cutcell
{

/// A move of a handle that one face asks for.
struct Nudge
{
  Index handle;
  Vec3 move;
};

/// How the handles of a face's two cells bear on its worst measure. A pull's point is a handle, and
/// its gradient is by that handle's move.
Pulls pullsOnHandles(const JudgedMesh& mesh, const Handles& handles, Index face);

/// Adds the least moves that would cure a face to first order. If `sparesHeights`, columns rather
/// lean than change their height.
void addNudges(const Handles& handles, const Pulls& pulls, bool sparesHeights,
               std::vector<Nudge>& nudges);

/// Moves each handle by a mean of its nudges, in which the longer count for more. Their order has
/// no effect. Returns the handles.
std::vector<Index> applyNudges(std::vector<Nudge> nudges, const Handles& handles, JudgedMesh& mesh,
                               Progress& progress);

} // namespace kerf::cutcell
