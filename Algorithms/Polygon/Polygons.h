#pragma once

#include "Core/Buffer.h"
#include "Core/PolyhedralMesh.h"
#include "Polygon/Region.h"
#include "Polygon/Shapes.h"

#include <array>

namespace kerf::polygon
{

/// A place between two points of a block.
struct EdgePoint
{
  const Block* block = nullptr;
  Id from = 0;
  Id to = 0;
  double share = 0.0; ///< 0 at `from`, and 1 at `to`.
};

/// Where a point of a result lies in an operand.
struct PointOrigin
{
  /// From the best source of values to the worst.
  enum Kind : char
  {
    OnEdge, ///< At the first of `edges`.
    Within, ///< At `share` of the way from the first to the second.
    Outside
  };
  std::array<EdgePoint, 2> edges = {};
  double share = 0.0;
  Kind kind = Outside;
};

/// A result, laid out as in a vtkPolyData. Cells are sorted by feature, and then by polygon.
struct Polygons
{
  OutputForm form = OutputForm::Filled;
  Buffer<Vec3> points;
  Buffer<Id> offsets;
  Buffer<Id> connectivity; ///< A contour repeats its first point last.
  Buffer<int> polygonIds;
  Buffer<unsigned char> isHole;
  Buffer<int> featureIds; ///< -1 for cells that come from no feature.

  /// By point, for the subject and for the clip. Each is empty unless it was asked for.
  std::array<Array<PointOrigin>, 2> origins = {};

  [[nodiscard]] std::size_t cellCount() const { return polygonIds.size(); }
  [[nodiscard]] std::span<const Id> cell(std::size_t index) const
  {
    return {connectivity.data() + offsets[index], connectivity.data() + offsets[index + 1]};
  }
};

/// A region, with its vertices back in space.
struct PlacedRegion
{
  Region region;
  Buffer<Vec3> points;
  int feature = -1;
};

Polygons joinRegions(std::vector<PlacedRegion> regions, OutputForm form);

} // namespace kerf::polygon
