#pragma once

#include "Core/Progress.h"
#include "CutCell/Cutting/PieceMesh.h"
#include "Domain/Features.h"

namespace kerf::cutcell
{

/// Marks an inner face of one of these cells as a sheet if the way through it, from one cell's
/// middle to the other's, ends on the other side of a sheet. So no chain of inner faces gets past a
/// sheet, whether or not the cells could be split along it.
void markSheets(const Features& features, std::span<const Index> cells, const Frame& frame,
                PieceMesh& mesh, Progress& progress);

/// Gives each face between materials the patch that lies nearest to its middle.
void labelPatches(const Features& features, const Frame& frame, PieceMesh& mesh,
                  Progress& progress);

/// Does that again where conditioning may have made a patch wrong: at creases, and where it does
/// not lie between a face's materials. Returns the faces that get another.
std::vector<Index> mendPatches(const Features& features, const Frame& frame, PieceMesh& mesh,
                               Progress& progress);

} // namespace kerf::cutcell
