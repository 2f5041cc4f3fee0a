#include "CutCell/Output/Census.h"

#include "Core/Parallel.h"

#include <tbb/enumerable_thread_specific.h>

namespace kerf::cutcell
{
namespace
{

constexpr std::size_t kindsOfSimplified = static_cast<std::size_t>(Simplified::WholeLeaf) + 1;

void countCell(const Drafts& drafts, const Drafts::Cell& cell, Census& census)
{
  ++census.cells;
  ++census.ofMaterial[cell.material];
  ++census.ofLevel[cell.level];
  ++census.simplified[static_cast<std::size_t>(cell.simplified)];
  census.cut += cell.isCut ? 1 : 0;
  census.hexahedra += cell.faceWords == 0 ? 1 : 0;
  census.undecomposed += cell.staysPolyhedron ? 1 : 0;
  for (Index k = 0; k < cell.outerCount; ++k)
  {
    const Drafts::OuterFace face = drafts.outerFaceOf(cell, k);
    ++(face.kind == Drafts::OuterFace::Boundary ? census.boundaryFaces
                                                : census.innerFaces)[face.patch];
  }
}

} // namespace

Census takeCensus(const Drafts& drafts, const PatchTable& patches, const CutCellOptions& options,
                  Team& team, Progress& progress)
{
  using Counts = std::vector<std::int64_t>;
  Census all = {Counts(patches.materialCount()), Counts(options.deepestLevel() + 1),
                Counts(kindsOfSimplified), Counts(patches.sourceCount()),
                Counts(patches.sourceCount())};
  tbb::enumerable_thread_specific<Census> parts(all);
  forEachBlock(
    drafts.cells.size(), 8192, progress,
    [&, rank = team.rank()](std::size_t begin, std::size_t end)
    {
      Census part = parts.local(); // In a copy, no counter shares a line with another thread's.
      for (const Drafts::Cell& cell : std::span(drafts.cells.data() + begin, end - begin))
      {
        cell.pointCount > 0 && cell.rank == rank ? countCell(drafts, cell, part) : void();
      }
      parts.local() = part;
    });
  for (const auto list : {&Census::ofMaterial, &Census::ofLevel, &Census::simplified,
                          &Census::boundaryFaces, &Census::innerFaces})
  {
    for (const Census& part : parts)
    {
      std::ranges::transform(all.*list, part.*list, (all.*list).begin(), std::plus());
    }
    all.*list = team.sum(all.*list);
  }
  for (const auto count : {&Census::cells, &Census::cut, &Census::hexahedra, &Census::undecomposed})
  {
    std::ranges::for_each(parts, [&](const Census& part) { all.*count += part.*count; });
    all.*count = team.sum(std::vector{all.*count})[0];
  }
  return all;
}

} // namespace kerf::cutcell
