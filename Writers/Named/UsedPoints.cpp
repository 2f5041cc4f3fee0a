#include "Writers/Named/UsedPoints.h"

#include "Core/Parallel.h"

namespace kerf
{

void dropUnusedPoints(PolyhedralMesh& mesh, Buffer<Id>& pointValues, Progress& progress)
{
  constexpr std::size_t grain = 16384;
  Buffer<bool> isUsed(mesh.points.size(), false);
  forEach(mesh.connectivity.size(), grain, progress,
          [&](std::size_t at) {
            std::atomic_ref(isUsed[mesh.connectivity[at]]).store(true, std::memory_order_relaxed);
          });
  if (std::ranges::find(isUsed, false) == isUsed.end())
  {
    return;
  }
  Buffer<Id> newIds(mesh.points.size());
  Id kept = 0;
  for (std::size_t point = 0; point < mesh.points.size(); ++point)
  {
    newIds[point] = kept;
    mesh.points[kept] = mesh.points[point];
    pointValues[kept] = pointValues[point];
    kept += isUsed[point] ? 1 : 0;
  }
  mesh.points.truncate(kept);
  pointValues.truncate(kept);
  const auto renumber = [&](Id& point) { point = newIds[point]; };
  forEach(mesh.connectivity.size(), grain, progress,
          [&](std::size_t at) { renumber(mesh.connectivity[at]); });
  forEach(mesh.cellCount(), grain, progress,
          [&](std::size_t cell)
          {
            if (mesh.faceOffsets[cell] >= 0)
            {
              Id* at = mesh.faces.data() + mesh.faceOffsets[cell];
              for (Id left = *at++; left > 0; --left, at += *at + 1)
              {
                std::for_each_n(at + 1, *at, renumber);
              }
            }
          });
}

} // namespace kerf
