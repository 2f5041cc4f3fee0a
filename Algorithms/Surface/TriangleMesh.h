#pragma once

#include "Core/Buffer.h"
#include "Core/Geometry.h"

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace kerf::surface
{

/// A point, triangle or half-edge of a surface.
using MeshIndex = std::int32_t;
inline constexpr MeshIndex noIndex = -1;

/// Counter-clockwise as seen from outside.
using MeshTriangle = std::array<MeshIndex, 3>;

struct TriangleMesh
{
  LargeVector<Vec3> points;
  LargeVector<MeshTriangle> triangles;
  std::vector<std::uint8_t> isPatch; ///< For each triangle, whether it fills a hole.

  /// Along the triangle's normal, and twice as long as its area.
  [[nodiscard]] Vec3 areaVector(const MeshTriangle& corners) const
  {
    return (points[corners[1]] - points[corners[0]]).cross(points[corners[2]] - points[corners[0]]);
  }
};

/// Removes the points that no triangle uses. Returns the new index of each old point, or noIndex.
std::vector<MeshIndex> dropUnusedPoints(TriangleMesh& mesh);

/// Removes each triangle for which `unwanted(index)` holds, with its tag. The order stays.
template <typename Tag, typename Predicate>
void eraseTriangles(LargeVector<MeshTriangle>& triangles, std::vector<Tag>& tags,
                    const Predicate& unwanted)
{
  std::size_t kept = 0;
  for (std::size_t index = 0; index < triangles.size(); ++index)
  {
    if (!unwanted(index))
    {
      triangles[kept] = triangles[index];
      tags[kept++] = tags[index];
    }
  }
  triangles.resize(kept);
  tags.resize(kept);
}

/// Numbers the points of `triangles` from 0, in the order of first use. Returns their old indices.
std::vector<MeshIndex> renumberPoints(std::span<MeshTriangle> triangles);

/// Marks each point that at most `rings` edges part from a marked one.
std::vector<std::uint8_t> spreadMarks(std::span<const MeshTriangle> triangles,
                                      std::vector<std::uint8_t> marks, int rings);

/// For each point, the lowest point that the triangles connect it to.
std::vector<MeshIndex> connectedParts(std::size_t pointCount,
                                      std::span<const MeshTriangle> triangles);

/// The area-weighted normal at each point; zero at one without triangles.
Buffer<Vec3> meshNormals(const TriangleMesh& mesh);

} // namespace kerf::surface
