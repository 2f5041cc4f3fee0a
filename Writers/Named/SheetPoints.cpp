#include "Writers/Named/SheetPoints.h"

#include "Core/Parallel.h"
#include "Geometry/DisjointSets.h"

#include <tbb/parallel_sort.h>

namespace kerf
{
namespace
{

/// A point and a cell that has it.
using PointUse = std::pair<Id, Id>;

std::span<Id> cornersOf(PolyhedralMesh& mesh, Id cell)
{
  return {mesh.connectivity.data() + mesh.offsets[cell],
          mesh.connectivity.data() + mesh.offsets[cell + 1]};
}

std::vector<PointUse> sortedUses(PolyhedralMesh& mesh, std::span<const Id> points,
                                 Progress& progress)
{
  Buffer<bool> isWanted(mesh.points.size(), false);
  std::ranges::for_each(points, [&](Id point) { isWanted[point] = true; });
  const auto addUses = [&](std::size_t cell, std::vector<PointUse>& uses)
  {
    for (const Id point : cornersOf(mesh, static_cast<Id>(cell)))
    {
      if (isWanted[point])
      {
        uses.emplace_back(point, cell);
      }
    }
  };
  std::vector<PointUse> uses = gather<PointUse>(mesh.cellCount(), progress, addUses);
  tbb::parallel_sort(uses);
  return uses;
}

void replacePoint(PolyhedralMesh& mesh, Id cell, Id from, Id to)
{
  std::ranges::replace(cornersOf(mesh, cell), from, to);
  if (mesh.faceOffsets[cell] >= 0)
  {
    Id* at = mesh.faces.data() + mesh.faceOffsets[cell];
    for (Id left = *at++; left > 0; --left, at += *at + 1)
    {
      std::replace(at + 1, at + 1 + *at, from, to);
    }
  }
}

} // namespace

std::vector<Id> separateSheetPoints(PolyhedralMesh& mesh, const FaceLinks& links,
                                    std::span<const Id> sheetPoints, Progress& progress)
{
  if (sheetPoints.empty())
  {
    return {};
  }
  const std::vector<PointUse> uses = sortedUses(mesh, sheetPoints, progress);
  DisjointSets sides(uses.size());
  forEach(uses.size(), 1024, progress,
          [&](std::size_t use)
          {
            const Id point = uses[use].first;
            forEachLinkedFace(
              mesh, links, uses[use].second,
              [&](std::span<const Id> face, std::int32_t neighbour)
              {
                if (neighbour != FaceLinks::boundary && std::ranges::count(face, point) > 0)
                {
                  sides.unite(use, std::ranges::lower_bound(uses, PointUse(point, neighbour)) -
                                     uses.begin());
                }
              });
          });

  std::vector<Id> originals;
  std::vector<Id> copies(uses.size());
  for (std::size_t use = 0; use < uses.size(); ++use)
  {
    const auto [point, cell] = uses[use];
    const std::size_t side = sides.find(use);
    if (side == use)
    {
      const bool isFirstSide = use == 0 || uses[use - 1].first != point;
      copies[side] = isFirstSide ? point : static_cast<Id>(mesh.points.extend(1));
      mesh.points[copies[side]] = mesh.points[point];
      originals.insert(originals.end(), isFirstSide ? 0 : 1, point);
    }
    replacePoint(mesh, cell, point, copies[side]);
  }
  return originals;
}

} // namespace kerf
