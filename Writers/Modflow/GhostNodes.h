// A two-point flux is exact only if both centres lie on the normal through the face's centre.
// MODFLOW's GNC package replaces a node's head by that of a ghost node on this normal, which it
// interpolates from other nodes. Here those are the node's neighbours of its own material, and
// the weights are those of a least-squares gradient, so the flux of a linear head becomes exact.
#pragma once

#include "Text/AtomicFile.h"
#include "Writers/Modflow/FlowGrid.h"

namespace kerf
{

/// Writes the GNC package.
void writeGhostNodes(AtomicFile& file, const FlowGrid& grid, const MeshZones& zones,
                     Progress& progress);

} // namespace kerf
