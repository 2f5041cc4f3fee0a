#pragma once

// The changes by which stacks give way. None adds a face, or brings one to another column.

#include "CutCell/Conditioning/JudgedMesh.h"

namespace kerf::cutcell
{

/// Takes out a side of prisms that has no area left, and the prisms that have no other.
void dropSideOfPrisms(PieceMesh& mesh, Index face);

/// The cell of the core over a prism, or the cell itself.
Index coreAbove(const PieceMesh& mesh, Index cell);

/// The area of the tops of the stacks under a cell of the core.
double areaOnStacks(const JudgedMesh& mesh, Index cell);

/// Lets a cell of the core take in the stacks under it. Those beside them end in a step.
void absorbStacks(JudgedMesh& mesh, Index cell);

} // namespace kerf::cutcell
