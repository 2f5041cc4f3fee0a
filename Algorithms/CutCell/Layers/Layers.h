#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

namespace kerf::cutcell
{

/// Of a leaf. Smaller cells are merged where they can be, as many of them could not bear layers.
inline constexpr double smallOnLayers = 0.025;

/// Throws InputError, with values that would do, if the layers are too thick or too flat for the
/// cells at the wall.
void requireLayersFit(const Frame& frame, const PatchTable& patches, const CutCellOptions& options);

/// A mesh whose cells pass, with prisms on its walls, and still passing. Where nothing else cures a
/// cell, it goes without. The worst case is thus the mesh as it came.
JudgedMesh addLayers(JudgedMesh core, const CutCellOptions& options, Progress& progress);

} // namespace kerf::cutcell
