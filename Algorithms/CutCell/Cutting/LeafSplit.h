#pragma once

#include "CutCell/Cutting/Caps.h"
#include "CutCell/Cutting/Moments.h"

namespace kerf::cutcell
{

/// A leaf split into closed parts of one material, each with a volume.
struct LeafSplit
{
  struct Part
  {
    Material material;
    Moments moments; ///< In the unit cube.
  };
  Caps caps; ///< Only the polygons between two parts.
  std::vector<Part> parts;
  Ring partOfRegion;
  Ring patchOfRegion; ///< That of its largest cap, for its facets if they become the interface.
};

/// Splits a leaf along its contours. A region that encloses no volume, as where a surface lies in
/// a grid face, joins its neighbour in the leaf, and its facets become the interface.
LeafSplit splitLeaf(Skin& skin, const Frame& frame, const CutCellOptions& options,
                    Sounder& sounder);

} // namespace kerf::cutcell
