#pragma once

#include "CutCell/Cutting/Caps.h"

namespace kerf::cutcell
{

/// A leaf split into closed parts of one material, each with a volume.
struct LeafSplit
{
  Caps caps;                       ///< Only the polygons between two parts.
  std::vector<Material> materials; ///< Of each part.
  Ring partOfRegion;
  Ring partOfFacet;
  Ring patchOfFacet; ///< For if it becomes the interface.
};

/// Splits a leaf along its contours. A region that encloses no volume, as where a surface lies in
/// a grid face, joins its neighbour in the leaf, and its facets become the interface.
LeafSplit splitLeaf(Skin& skin, const Frame& frame, const CutCellOptions& options,
                    Sounder& sounder);

} // namespace kerf::cutcell
