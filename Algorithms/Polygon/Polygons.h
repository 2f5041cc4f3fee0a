#pragma once

#include "Core/Buffer.h"
#include "Core/PolyhedralMesh.h"
#include "Polygon/Region.h"

namespace kerf::polygon
{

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
