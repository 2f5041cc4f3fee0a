#pragma once

#include "CutCell/Cutting/Skin.h"
#include "CutCell/Cutting/Sounder.h"

namespace kerf::cutcell
{

/// A polygon of an interface inside a leaf. It faces from `regions[0]` to `regions[1]`.
struct Cap
{
  Ring nodes;
  std::array<int, 2> regions;
  std::int32_t patch;
};

/// The interfaces inside a leaf. With them, every region of its skin is a closed polyhedron.
struct Caps
{
  std::vector<Cap> polygons;

  /// Regions that a tunnel joins. They close only together.
  std::vector<std::array<int, 2>> tunnels;

  /// A corner of the geometry that sticks out of the leaf, through a side of a region.
  struct Spike
  {
    int region;
    int side;
    double depth; ///< As a share of the leaf.
  };
  std::vector<Spike> spikes;
};

/// Closes the contours as the tangent planes suggest, keeping creases, corners and junctions.
/// New points are added to `skin.nodes`. Where the planes mislead, the result may be unusable.
Caps capWithFeatures(Skin& skin, const Frame& frame, const CutCellOptions& options,
                     Sounder& sounder);

/// Closes the contours with fans of triangles about points well inside the leaf.
Caps capWithFans(Skin& skin, const Frame& frame);

} // namespace kerf::cutcell
