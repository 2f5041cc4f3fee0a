#pragma once

#include "Core/Progress.h"
#include "Core/Team.h"
#include "CutCell/CutCellMesh.h"
#include "CutCell/Options.h"

namespace kerf
{

/// Meshes the materials of `domain` with conforming polyhedra, by multiple-material cubical
/// marching squares (Chernyshenko, 2013). The result has the same bytes for any number of threads.
/// Throws InputError if a setting makes no sense, or the mesh would exceed `options.maxCells`.
CutCellMesh meshCutCells(const Domain& domain, const CutCellOptions& options, Progress& progress);

/// The same, as one of several ranks, which all call it with the same arguments.
/// Each gets its own cells, and `ghostLayers` layers of the others' around them.
CutCellMesh meshCutCells(const Domain& domain, const CutCellOptions& options, Team& team,
                         int ghostLayers, Progress& progress);

/// The labels that `meshCutCells` would give, if its cells would be those of an earlier run on the
/// same domain and zones. It warns and throws as that would. All ranks call it together.
std::optional<MeshLabels> relabelCutCells(const Domain& domain, const CutCellOptions& options,
                                          const MeshRecord& earlier, Team& team,
                                          Progress& progress);

} // namespace kerf
