#pragma once

#include "Core/Team.h"
#include "CutCell/Output/Drafts.h"

namespace kerf::cutcell
{

/// The cells and the outer faces of all ranks, counted by several of their properties.
struct Census
{
  std::vector<std::int64_t> ofMaterial;
  std::vector<std::int64_t> ofLevel;
  std::vector<std::int64_t> simplified;
  std::vector<std::int64_t> boundaryFaces; ///< By the source of their patch.
  std::vector<std::int64_t> innerFaces;    ///< Likewise.
  std::int64_t cells = 0;
  std::int64_t cut = 0;
  std::int64_t hexahedra = 0;
  std::int64_t undecomposed = 0;
};

/// All ranks call it together.
Census takeCensus(const Drafts& drafts, const PatchTable& patches, const CutCellOptions& options,
                  Team& team, Progress& progress);

} // namespace kerf::cutcell
