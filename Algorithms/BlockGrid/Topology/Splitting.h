#pragma once

#include "BlockGrid/Topology/Blocks.h"

namespace kerf
{

/// Splits `region` into blocks, by a line of constant i from each concave corner and slit tip.
/// The index image may overlap itself. New nodes are numbered from `nodeCount`, which grows; some
/// numbers go unused. Throws InputError, naming the row, if the image is not that of a domain.
std::vector<GridBlock> splitRegion(const IndexedRegion& region, int& nodeCount);

} // namespace kerf
