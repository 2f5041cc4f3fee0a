// Nodes that are spread along a rough coast cut across its inlets, and make angles that the choice
// of corners did not foresee. So such an outline is first reduced to what the cells can follow
// exactly.
#pragma once

#include "BlockGrid/Indexing/Outline.h"

namespace kerf
{

/// Whether so many sharp points lie closer than the cells that not all can be nodes.
bool isRough(const OutlineRegion& region, double cellSize);

/// `region` without the points, spikes and inlets that are too small for the cells. As with
/// Visvalingam and Whyatt, the point with the least triangle goes first. None goes if its triangle
/// holds another, so rings stay simple and apart. Marked and shared points stay.
/// Every point that is left is to be a node.
OutlineRegion simplifiedOutline(const OutlineRegion& region, double cellSize);

} // namespace kerf
