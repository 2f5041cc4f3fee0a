#include "Surface/TriangleMesh.h"

#include "Geometry/DisjointSets.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <bit>

namespace kerf::surface
{

std::vector<MeshIndex> dropUnusedPoints(TriangleMesh& mesh)
{
  std::vector<MeshIndex> moved(mesh.points.size(), noIndex);
  for (const auto& [a, b, c] : mesh.triangles)
  {
    moved[a] = moved[b] = moved[c] = 0;
  }
  MeshIndex kept = 0;
  for (std::size_t point = 0; point < moved.size(); ++point)
  {
    if (moved[point] != noIndex)
    {
      mesh.points[kept] = mesh.points[point];
      moved[point] = kept++;
    }
  }
  mesh.points.resize(kept);
  for (MeshTriangle& corners : mesh.triangles)
  {
    corners = {moved[corners[0]], moved[corners[1]], moved[corners[2]]};
  }
  return moved;
}

std::vector<MeshIndex> renumberPoints(std::span<MeshTriangle> triangles)
{
  std::vector<MeshIndex> old;
  // An open hash table of new indices. A run of old indices stays together in it.
  std::vector<MeshIndex> table(std::bit_ceil(3 * triangles.size() + 1), noIndex);
  for (MeshTriangle& corners : triangles)
  {
    for (MeshIndex& corner : corners)
    {
      std::size_t slot = (corner / 8 * 0x9E3779B97F4A7C15ULL >> 32U) + corner;
      while (table[slot &= table.size() - 1] != noIndex && old[table[slot]] != corner)
      {
        ++slot;
      }
      if (table[slot] == noIndex)
      {
        table[slot] = static_cast<MeshIndex>(old.size());
        old.push_back(corner);
      }
      corner = table[slot];
    }
  }
  return old;
}

std::vector<std::uint8_t> spreadMarks(std::span<const MeshTriangle> triangles,
                                      std::vector<std::uint8_t> marks, int rings)
{
  for (int ring = 0; ring < rings; ++ring)
  {
    const std::vector<std::uint8_t> inner = marks;
    for (const auto& [a, b, c] : triangles)
    {
      if ((inner[a] | inner[b] | inner[c]) != 0)
      {
        marks[a] = marks[b] = marks[c] = 1;
      }
    }
  }
  return marks;
}

std::vector<MeshIndex> connectedParts(std::size_t pointCount,
                                      std::span<const MeshTriangle> triangles)
{
  DisjointSets parts(pointCount);
  for (const auto& [a, b, c] : triangles)
  {
    parts.unite(a, b);
    parts.unite(a, c);
  }
  std::vector<MeshIndex> lowest(pointCount);
  for (std::uint32_t point = 0; point < pointCount; ++point)
  {
    lowest[point] = static_cast<MeshIndex>(parts.find(point));
  }
  return lowest;
}

Buffer<Vec3> meshNormals(const TriangleMesh& mesh)
{
  // Each task sums for its own points, so that the order of the sums is always the same.
  constexpr std::size_t leastForATask = 50'000;
  const std::size_t count = mesh.points.size();
  const auto tasks =
    std::clamp<std::size_t>(count / leastForATask, 1, tbb::this_task_arena::max_concurrency());
  Buffer<Vec3> normals(count);
  tbb::parallel_for(
    std::size_t{0}, tasks,
    [&](std::size_t task)
    {
      const std::size_t first = count * task / tasks;
      const auto own = std::span(normals).subspan(first, count * (task + 1) / tasks - first);
      const auto isOwn = [&](MeshIndex point) { return point - first < own.size(); };
      std::ranges::fill(own, Vec3::Zero());
      for (const MeshTriangle& corners : mesh.triangles)
      {
        if (isOwn(corners[0]) || isOwn(corners[1]) || isOwn(corners[2]))
        {
          const Vec3 area = mesh.areaVector(corners);
          for (const MeshIndex corner : corners)
          {
            if (isOwn(corner))
            {
              normals[corner] += area;
            }
          }
        }
      }
      std::ranges::for_each(own, [](Vec3& normal) { normal.normalize(); });
    });
  return normals;
}

} // namespace kerf::surface
